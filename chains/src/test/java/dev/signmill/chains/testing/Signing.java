package dev.signmill.chains.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.Signable;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.SigningKey;
import java.util.List;

/** Runs a payload's three steps with a single key, as the pipeline does. */
public final class Signing {
    public static final SigningKey KEY = key("46".repeat(32));

    private Signing() {}

    public static SigningKey key(String hex) {
        return SigningKey.fromHex(hex.replace("0x", "")).orElseThrow();
    }

    public static Plan plan(Signable signable, SigningKey key) {
        Payload payload = signable instanceof Payload own ? own : Payload.of(signable);
        SignerKey signer = SignerKey.single(key.publicKey());
        assertThat(payload.pathsNeeded(signer)).isEmpty();
        return payload.plan(signer, List.of());
    }

    public static byte[] digest(Signable signable) {
        return plan(signable, KEY).needs().get(0).digest();
    }

    public static Answer sign(Signable signable, SigningKey key) {
        Plan plan = plan(signable, key);
        return plan.assemble(plan.needs().stream()
                .map(need -> Signature.ecdsa(Ecdsa.sign(key, need.digest())))
                .toList());
    }
}
