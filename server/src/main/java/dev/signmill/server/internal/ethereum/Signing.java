package dev.signmill.server.internal.ethereum;

import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.SignatureFormat;
import dev.signmill.server.internal.callers.Caller;
import dev.signmill.server.internal.reply.Refused;
import reactor.core.publisher.Mono;

/** The step from these routes to the pipeline. A failed result becomes a {@link Refused}. */
final class Signing {
    private Signing() {}

    /** {@code 0x}, r, s, and v as 27 or 28. */
    static Mono<String> signature(Caller caller, String key, Payload payload) {
        return submit(caller, Request.sign(key, payload).withFormat(SignatureFormat.ETHEREUM))
                .map(signed -> Hex.prefixed(signed.signature()));
    }

    static Mono<String> transaction(Caller caller, String key, Payload payload) {
        return submit(caller, Request.sign(key, payload))
                .map(signed -> signed.signedTransaction().orElseThrow());
    }

    private static Mono<Result.Signed> submit(Caller caller, Request request) {
        return caller.pipeline().submit(request).map(result -> {
            if (result instanceof Result.Failed failed) {
                throw new Refused(failed.code(), failed.message());
            }
            return (Result.Signed) result;
        });
    }
}
