package dev.signmill.chains.internal.bitcoin.descriptor;

import dev.signmill.chains.internal.encoding.DescriptorChecksum;
import java.util.List;
import java.util.regex.Pattern;

/** The output scripts of a wallet: one for each branch, such as receiving and change, and each index. Immutable. */
public final class Descriptor {
    /** Characters: some 700 keys with their origins. */
    private static final int LONGEST = 100_000;

    /** An xprv of any version, or WIF: found by its shape, so that a secret is never decoded. */
    private static final Pattern PRIVATE_KEY =
            Pattern.compile("(?<![0-9A-Za-z])(?:[A-Za-z]prv[0-9A-Za-z]{20}|[59KLc][0-9A-Za-z]{50,51}(?![0-9A-Za-z]))");

    /** An origin, or the step before a {@code *}. */
    private static final Pattern SAME_IN_A_WALLET = Pattern.compile("\\[[^]]*]|/(?:\\d+|<[^>]*>)(?=/\\*)");

    private final Template template;
    private final int keys;
    private final int branches;
    private final boolean ranged;
    private final String wallet;

    private Descriptor(String text) {
        DescriptorReader reader = new DescriptorReader(text);
        template = reader.read();
        List<KeyExpression> found = reader.keys();
        keys = found.size();
        branches = found.stream().mapToInt(KeyExpression::branches).max().orElseThrow();
        if (found.stream().anyMatch(key -> key.branches() != 1 && key.branches() != branches)) {
            throw new IllegalArgumentException(
                    "the descriptor has <...> lists of different lengths; give every key the same branches");
        }
        ranged = found.stream().anyMatch(KeyExpression::isRanged);
        wallet = SAME_IN_A_WALLET.matcher(text).replaceAll("");
    }

    /**
     * Reads a descriptor, and checks its checksum if it has one.
     *
     * @throws IllegalArgumentException with the cause and the mend; the message quotes nothing of the text
     */
    public static Descriptor parse(String text) {
        if (text.length() > LONGEST) {
            throw new IllegalArgumentException("the descriptor is longer than " + LONGEST + " characters");
        }
        if (PRIVATE_KEY.matcher(text).find()) {
            throw new IllegalArgumentException(
                    "the descriptor holds a private key; give its public form, with an xpub or a public key in hex");
        }
        String trimmed = text.strip();
        for (int i = 0; i < trimmed.length(); i++) {
            if (trimmed.charAt(i) <= ' ' || trimmed.charAt(i) > '~') {
                throw new IllegalArgumentException("the descriptor, at character " + (i + 1)
                        + ", has a space, a line break or a character outside ASCII; write it on one line, with none");
            }
        }
        return new Descriptor(DescriptorChecksum.strip(trimmed)
                .orElseThrow(() -> new IllegalArgumentException(
                        "the descriptor does not match the checksum after its #; copy it again from the wallet")));
    }

    /** The length of its {@code <0;1>} lists, or 1. */
    public int branches() {
        return branches;
    }

    /** Whether a key ends in {@code *}. If none does, the index makes no difference. */
    public boolean isRanged() {
        return ranged;
    }

    /** About how many curve multiplications a script costs. */
    public int keys() {
        return keys;
    }

    /** The output script, for a branch counted from 0 and an unhardened index. */
    public byte[] script(int branch, int index) {
        if (branch < 0 || branch >= branches || index < 0) {
            throw new IllegalArgumentException("the descriptor has no branch " + branch + " with an index " + index);
        }
        return template.script(branch, index);
    }

    /** Whether the two differ only in origins and in the step before a {@code *}, as receiving and change do. */
    public boolean isSameWallet(Descriptor other) {
        return wallet.equals(other.wallet);
    }
}
