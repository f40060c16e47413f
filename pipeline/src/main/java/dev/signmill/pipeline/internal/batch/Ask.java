package dev.signmill.pipeline.internal.batch;

import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sign request, as a policy and the audit log see it. A malformed one may lack its key, and both kinds of content.
 *
 * @param chain a transaction or typed message
 * @param plain a digest or a message
 */
public record Ask(
        @Nullable KeyRef key,
        List<String> approvals,
        @Nullable Payload chain,
        @Nullable Plain plain) {
    /** It has an aggregate key if it asks for a partial signature by MuSig2. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Plain(
            byte[] bytes,
            List<Effect> effects,
            Scheme scheme,
            byte @Nullable [] merkleRoot,
            @Nullable NonZeroPoint aggregateKey) {}

    /** Null unless the request asks for a signature. */
    public static @Nullable Ask of(AskSource request) {
        return request.ask();
    }
}
