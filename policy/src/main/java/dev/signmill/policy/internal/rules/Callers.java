package dev.signmill.policy.internal.rules;

import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.encoding.HexText;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Who may send requests, and the hashes by which each is known. A look-up's time depends on a hash, never on a token. */
public record Callers(Set<String> names, Map<String, String> byToken, Map<String, String> byCertificate) {
    public Optional<String> ofToken(String token) {
        return Optional.ofNullable(byToken.get(hash(token.getBytes(StandardCharsets.UTF_8))));
    }

    public Optional<String> ofCertificate(byte[] der) {
        return Optional.ofNullable(byCertificate.get(hash(der)));
    }

    private static String hash(byte[] bytes) {
        return HexText.bare(BitcoinHashes.newSha256().digest(bytes));
    }
}
