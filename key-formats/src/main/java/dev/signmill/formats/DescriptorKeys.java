package dev.signmill.formats;

import dev.signmill.chains.internal.encoding.DescriptorChecksum;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The one private key in an output descriptor (BIP-380) or key expression. Its script and paths are not kept. */
final class DescriptorKeys {
    private static final Pattern SHAPE =
            Pattern.compile("(?:pk|pkh|wpkh|sh|wsh|tr|rawtr|combo|multi|sortedmulti|addr|raw)\\(.*"
                    + "|\\[\\p{XDigit}{8}[/0-9hH']*+]\\p{Alnum}{50}.*|\\p{Alpha}(?:prv|pub)\\p{Alnum}{90,115}/.*");

    /** The hash that a miniscript locks on is no key. */
    private static final Pattern KEY = Pattern.compile("(?<!\\p{Alnum}|256\\()\\p{Alnum}{45,}+");

    private DescriptorKeys() {}

    static boolean fits(String text) {
        return SHAPE.matcher(text).matches();
    }

    static ImportedKey read(String text) {
        String descriptor =
                DescriptorChecksum.strip(text).orElseThrow(() -> KeyFormatException.failsChecksum("a descriptor"));
        if (descriptor.chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum() != 0) {
            throw KeyFormatException.damaged("the descriptor's brackets do not match; look for a cut");
        }
        List<String> secrets = privateKeys(descriptor);
        if (secrets.isEmpty()) {
            throw KeyFormatException.publicKey("a descriptor with no private key");
        } else if (secrets.size() > 1) {
            throw KeyFormatException.ambiguous(
                    "the descriptor's first private key", "its second", "give the one that you want on its own");
        }
        ImportedKey key = Base58Keys.read(secrets.get(0));
        return keys(descriptor).size() == 1
                ? key
                : key.warning("the descriptor names other keys too, so this key's own addresses are not that wallet's");
    }

    /** Each once. Hex in a descriptor is always a public key. */
    static List<String> privateKeys(String descriptor) {
        return keys(descriptor).stream()
                .filter(key -> !HexKeys.fits(key) && !key.startsWith("pub", 1) && Base58Keys.fits(key))
                .toList();
    }

    private static List<String> keys(String descriptor) {
        return KEY.matcher(descriptor)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
    }
}
