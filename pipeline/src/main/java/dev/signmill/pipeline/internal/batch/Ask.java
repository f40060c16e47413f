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
 * No record, since JDK 17's Javadoc fails on one that a documented class names.
 */
public final class Ask {
    private final @Nullable KeyRef key;
    private final List<String> approvals;
    private final @Nullable Payload chain;
    private final @Nullable Plain plain;

    /** It has an aggregate key if it asks for a partial signature by MuSig2. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Plain(
            byte[] bytes,
            List<Effect> effects,
            Scheme scheme,
            byte @Nullable [] merkleRoot,
            @Nullable NonZeroPoint aggregateKey) {}

    public Ask(@Nullable KeyRef key, List<String> approvals, @Nullable Payload chain, @Nullable Plain plain) {
        this.key = key;
        this.approvals = approvals;
        this.chain = chain;
        this.plain = plain;
    }

    public @Nullable KeyRef key() {
        return key;
    }

    public List<String> approvals() {
        return approvals;
    }

    /** A transaction or typed message. */
    public @Nullable Payload chain() {
        return chain;
    }

    /** A digest or a message. */
    public @Nullable Plain plain() {
        return plain;
    }
}
