package dev.signmill.policy.internal.judging;

import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.signing.Claim;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.internal.values.HdTrap;
import dev.signmill.keystore.internal.values.Values;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What one request asks a key to do.
 *
 * @param key its name is in Unicode form NFC, as the store has it
 * @param below for a PSBT, the paths from that key to the children that sign; else the empty path alone
 * @param claims what at most one confirmed transaction can use
 * @param subject what an approval names: all that the digests follow from, which needs no key to work out
 */
public record Proposal(
        String caller,
        KeyRef key,
        List<HdPath> below,
        List<Effect> effects,
        List<byte[]> digests,
        List<Claim> claims,
        Supplier<String> subject,
        List<String> approvals) {
    public static final List<HdPath> ITSELF = List.of(HdPath.EMPTY);

    /** With an {@code m/} only if the request has one: below an account's key, that is a mistake which signers warn of. */
    public static String asWritten(KeyPath path) {
        return HdTrap.spelling(path, Values.ACCESS.isRooted(path) ? 0 : 1);
    }

    /** The same for one of its {@link #paths}. */
    String asWritten(String path) {
        return Values.ACCESS.isRooted(key.path()) ? path : path.replaceFirst("^m/", "");
    }

    /** Of each key that signs, from the stored one. */
    Stream<String> paths() {
        return below.stream().map(path -> key.path() + path.toString().substring(1));
    }
}
