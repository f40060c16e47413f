package dev.signmill.pipeline;

import dev.signmill.crypto.Operation;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.StoreException;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Owner;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.decode.WireId;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request, as the stages take it. They know neither {@link Request} nor {@link Result}; this is the join. */
final class RequestJob extends Job<Result> {
    private final Request request;
    private Request.@Nullable Plan plan;
    private @Nullable Step<?> step;
    private @Nullable ChainSigning signing;
    private @Nullable Ask ask;

    RequestJob(Request request, Owner<Result> owner) {
        this(
                request,
                owner,
                request.size()
                        + (request.id() instanceof WireId id ? 2 * id.json().length() : 0));
    }

    RequestJob(Request request, Owner<Result> owner, int size) {
        super(owner, size);
        this.request = request;
    }

    @Override
    public @Nullable KeyRef key() {
        return request.key();
    }

    @Override
    public @Nullable Duration deadline() {
        return request.deadline();
    }

    @Override
    public String op() {
        return request.op();
    }

    @Override
    public @Nullable Ask ask() {
        if (ask == null) {
            ask = request.ask();
        }
        return ask;
    }

    @Override
    public String idJson() {
        return ResultJson.idOf(request);
    }

    @Override
    protected @Nullable String errorIn(Result result) {
        return result instanceof Result.Failed failed ? failed.code().toString() : null;
    }

    @Override
    protected void plan() {
        Request.Work work = request.plan();
        if (work instanceof ChainSigning chain) {
            signing = chain;
            intent = chain.intent;
        } else {
            plan = (Request.Plan) work;
        }
    }

    @Override
    public Operation<?> operation() {
        step = Objects.requireNonNull(plan).step(lease);
        return step.operation();
    }

    @Override
    public List<Operation<?>> operations() {
        return Objects.requireNonNull(signing).operations();
    }

    @Override
    protected Result success(Object outcome) {
        Result result = signing != null
                ? signing.finish((List<?>) outcome)
                : Objects.requireNonNull(step).finish(outcome);
        // The job may wait long for the disk, or for its subscriber.
        signing = null;
        plan = null;
        step = null;
        return result;
    }

    @Override
    protected Result failure(Throwable cause) {
        if (cause instanceof Refusal refusal) {
            return new Result.Failed(request, codeOf(refusal), refusal.text);
        }
        if (cause instanceof StoreException refused) {
            ErrorCode code = switch (refused.reason()) {
                case UNKNOWN_KEY -> ErrorCode.UNKNOWN_KEY;
                case KEY_DISABLED -> ErrorCode.KEY_DISABLED;
                case NOT_PERMITTED -> ErrorCode.NOT_PERMITTED;
                default -> ErrorCode.INTERNAL;
            };
            return new Result.Failed(request, code, String.valueOf(refused.getMessage()));
        }
        return new Result.Failed(
                request,
                ErrorCode.INTERNAL,
                "the signer failed with " + cause.getClass().getSimpleName() + "; its log has the cause");
    }

    private ErrorCode codeOf(Refusal refusal) {
        return switch (refusal.reason) {
            case MALFORMED -> request instanceof RefusedRequest refused ? refused.code : ErrorCode.BAD_REQUEST;
            case TOO_LARGE -> ErrorCode.TOO_LARGE;
            case NO_STORE -> ErrorCode.UNKNOWN_KEY;
            case STORE_UNOPENED, UNRECORDED -> ErrorCode.INTERNAL;
            case FULL -> ErrorCode.OVERLOADED;
            case LATE -> ErrorCode.DEADLINE_EXCEEDED;
            case CLOSED -> ErrorCode.CLOSED;
            case DENIED -> ErrorCode.DENIED;
            case UNAPPROVED -> ErrorCode.APPROVAL_REQUIRED;
            case OVER_LIMIT -> ErrorCode.LIMIT_EXCEEDED;
        };
    }
}
