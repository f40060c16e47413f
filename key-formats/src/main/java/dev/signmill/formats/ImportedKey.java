package dev.signmill.formats;

import dev.signmill.crypto.SigningKey;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What a key file held. It prints redacted, and its owner wipes it. */
public abstract sealed class ImportedKey {
    // Written only while the key is being read.
    private List<String> warnings = List.of();

    private ImportedKey() {}

    /** What its owner should be told, such as that the words are an Electrum seed too. It shows nothing of the content. */
    public final List<String> warnings() {
        return warnings;
    }

    final ImportedKey warning(String text) {
        warnings = Stream.concat(warnings.stream(), Stream.of(text)).toList();
        return this;
    }

    /** Overwrites the secret; using it afterwards throws {@link IllegalStateException}. */
    public abstract void wipe();

    @Override
    public final String toString() {
        return getClass().getSimpleName() + "[redacted]";
    }

    /** Bytes that refuse to be read once wiped: zeros make a valid seed, of a wallet that anyone can spend from. */
    private static final class Secret {
        private final byte[] bytes;
        private volatile boolean wiped;

        Secret(byte[] bytes) {
            this.bytes = bytes;
        }

        byte[] unlessWiped() {
            if (wiped) {
                throw new IllegalStateException("this key has been wiped; read it again");
            }
            return bytes;
        }

        void wipe() {
            wiped = true;
            Arrays.fill(bytes, (byte) 0);
        }
    }

    /** One key. */
    public static final class Single extends ImportedKey {
        private final SigningKey key;
        private final boolean uncompressed;

        Single(SigningKey key, boolean uncompressed) {
            this.key = key;
            this.uncompressed = uncompressed;
        }

        /** Pads on the left, as other tools drop leading zeros, and wipes its input. */
        static Single of(byte[] secret, boolean uncompressed) {
            int skipped = secret.length == 33 && secret[0] == 0 ? 1 : 0;
            int length = secret.length - skipped;
            byte[] padded = new byte[Math.max(32, length)];
            System.arraycopy(secret, skipped, padded, padded.length - length, length);
            try {
                return new Single(
                        SigningKey.fromBytes(padded)
                                .orElseThrow(
                                        () -> KeyFormatException.damaged(
                                                "the number is zero, or not below the group order n, so it is no secp256k1 key")),
                        uncompressed);
            } finally {
                Arrays.fill(secret, (byte) 0);
                Arrays.fill(padded, (byte) 0);
            }
        }

        /** The key, which is wiped with this object. */
        public SigningKey key() {
            return key;
        }

        /** Whether its WIF, or the address expected of it, is for the uncompressed public key: another legacy address. */
        public boolean isUncompressed() {
            return uncompressed;
        }

        @Override
        public void wipe() {
            key.wipe();
        }
    }

    /** The BIP-32 seed of a mnemonic, for the key store's {@code ExtendedKey.fromSeed}. */
    public static final class Seed extends ImportedKey {
        private final Secret secret;

        Seed(byte[] bytes) {
            secret = new Secret(bytes);
        }

        /** The 64 bytes themselves, which are wiped with this object. */
        public byte[] bytes() {
            return secret.unlessWiped();
        }

        @Override
        public void wipe() {
            secret.wipe();
        }
    }

    /** A BIP-32 extended private key, for the key store's {@code ExtendedKey.fromBytes}. */
    public static final class Extended extends ImportedKey {
        private final Secret secret;

        Extended(byte[] bytes) {
            secret = new Secret(bytes);
        }

        /** The 74 bytes after the version, which are wiped with this object. */
        public byte[] bytes() {
            return secret.unlessWiped();
        }

        @Override
        public void wipe() {
            secret.wipe();
        }
    }
}
