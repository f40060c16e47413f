package dev.signmill.pipeline;

import dev.signmill.pipeline.internal.admit.LineCodec;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Owner;
import dev.signmill.pipeline.internal.decode.WireId;
import dev.signmill.pipeline.internal.encode.JsonBytes;
import dev.signmill.pipeline.internal.read.Lines;
import java.util.List;

/** The wire format, as the workers apply it to batches of lines. */
final class JsonLines implements LineCodec<Result, Answers> {
    @Override
    public Job<Result> decode(Lines lines, int index, Owner<Result> owner) {
        try {
            return new RequestJob(RequestJson.read(lines, index), owner, lines.length(index));
        } catch (RuntimeException | Error e) {
            // Such as no memory for a long line.
            Request unread = Request.refused(ErrorCode.INTERNAL, "").withId(new WireId("", lines.number(index)));
            Job<Result> job = new RequestJob(unread, owner, lines.length(index));
            job.fail(e);
            return job;
        }
    }

    @Override
    public Answers encode(List<Job<Result>> answered) {
        JsonBytes json = new JsonBytes(
                answered.size() * ResultJson.usualBytes(answered.get(0).content()));
        int failures = 0;
        for (Job<Result> job : answered) {
            Result result = job.content();
            ResultJson.write(result, json).raw('\n');
            failures += result instanceof Result.Failed ? 1 : 0;
        }
        return new Answers(json, answered.size(), failures);
    }
}
