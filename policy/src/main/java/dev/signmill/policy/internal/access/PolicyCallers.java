package dev.signmill.policy.internal.access;

import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.Policy;
import dev.signmill.policy.internal.rules.Rulebook;
import java.util.Optional;

/** Who a policy's callers are, and which keys they see. It leads to nothing that signs, so the service may use it. */
public final class PolicyCallers {
    private static final HiddenField<Rulebook> BOOK = new HiddenField<>(Policy.class, "book", Rulebook.class);

    private PolicyCallers() {}

    /** The caller whose {@code tokenSha256} is of this token. */
    public static Optional<String> ofToken(Policy policy, String token) {
        return BOOK.of(policy).callers().ofToken(token);
    }

    /** The caller whose {@code certificateSha256} is of this certificate's DER. */
    public static Optional<String> ofCertificate(Policy policy, byte[] der) {
        return BOOK.of(policy).callers().ofCertificate(der);
    }

    /** Whether any rule gives the caller this key. */
    public static boolean sees(Policy policy, String caller, String keyName) {
        return BOOK.of(policy).rules().gives(caller, KeyNames.normalized(keyName));
    }
}
