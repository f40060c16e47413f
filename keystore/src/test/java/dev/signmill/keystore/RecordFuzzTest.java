package dev.signmill.keystore;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.sealing.Sealer;
import dev.signmill.testing.FuzzTarget;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

public class RecordFuzzTest extends FuzzTarget {
    private static final Keyring KEYS = fixedKeys();
    private static final ExtendedKey HD = ExtendedKey.fromSeed(new byte[16]);
    private static final KeyInfo INFO =
            new KeyInfo("key", HD.key().publicKey().toBytes(), KeyKind.HD, KeyPolicy.DEFAULT, true);

    /** Read as a record or as a header, bytes are refused as a store's problem, or are what was sealed. */
    public static void fuzzerTestOneInput(byte[] input) {
        try {
            assertEquals(INFO, StoredKey.openInfo("key", input, KEYS));
        } catch (StoreException refused) {
            assertEquals(StoreException.Reason.DAMAGED, refused.reason());
        }
        try {
            assertEquals(
                    7, Header.open(input, TestWrapper.FIRST, null, "the input").keyCount());
        } catch (StoreException refused) {
            assertEquals(-1, refused.getMessage().indexOf('\0'));
        }
        ExtendedKey.fromBytes(input).ifPresent(key -> assertEquals(-1, Arrays.mismatch(input, key.toBytes())));
    }

    private static Keyring fixedKeys() {
        byte[] identity = Arrays.copyOf("SIGNMILL\0\1".getBytes(StandardCharsets.US_ASCII), Keyring.IDENTITY_SIZE);
        return new Keyring(identity, new byte[0], (byte) 0, new Sealer(new byte[32]), null)
                .wrappedBy(TestWrapper.FIRST);
    }

    @Override
    protected List<byte[]> seeds() {
        return List.of(
                new StoredKey(INFO, HD.key(), HD).seal(KEYS),
                Header.first(KEYS).plusKeys(7).seal(),
                HD.toBytes());
    }
}
