package dev.signmill.cli.policy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Wire;
import dev.signmill.pipeline.internal.decode.WireId;
import dev.signmill.pipeline.internal.read.LineReader;
import dev.signmill.pipeline.internal.read.Lines;
import dev.signmill.policy.internal.records.JsonText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A request with the very text that it was read from, so that it can be printed again with nothing else changed. */
record RequestLine(Request request, String text) {
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .build();

    static List<RequestLine> allOf(byte[] file) throws IOException {
        LineReader reader = new LineReader(new ByteArrayInputStream(file));
        List<RequestLine> all = new ArrayList<>();
        for (Request request : Objects.requireNonNull(
                Wire.decodeLines(new ByteArrayInputStream(file)).collectList().block())) {
            Lines line = Objects.requireNonNull(reader.next(1));
            String text = new String(line.bytes(), line.start(0), line.length(0), line.charset());
            all.add(new RequestLine(
                    request, text.substring(text.startsWith("\uFEFF") ? 1 : 0).strip()));
        }
        return all;
    }

    WireId id() {
        return (WireId) Objects.requireNonNull(request.id());
    }

    /** Of a sound request to sign. */
    String withApprovals(List<String> approvals) throws IOException {
        JsonText array = new JsonText(256).raw("[");
        approvals.forEach(approval -> array.next().quoted(approval));
        array.raw("]");
        try (JsonParser json = JSON.createParser(text.toCharArray())) {
            json.nextToken();
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                json.nextToken();
                int from = (int) json.currentTokenLocation().getCharOffset();
                json.skipChildren();
                if (name.equals("approvals")) {
                    return text.substring(0, from)
                            + array
                            + text.substring((int) json.currentLocation().getCharOffset());
                }
            }
        }
        return text.substring(0, text.length() - 1) + ",\"approvals\":" + array + "}";
    }
}
