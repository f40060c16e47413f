package dev.signmill.pipeline;

import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Taproot;
import dev.signmill.keystore.KeyPath;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/** A PSBT that spends children of {@link Fixture#HD} in one account: even inputs are P2WPKH, and odd ones Taproot. */
final class MixedPsbt {
    static final String ACCOUNT = "m/84h/0h/0h";

    private static final BitcoinHashes HASHES = new BitcoinHashes();

    private MixedPsbt() {}

    static String path(int input) {
        return ACCOUNT + "/0/" + input;
    }

    static String of(int inputs) {
        return of(inputs, Scripts.witness(0, new byte[20]));
    }

    static String of(int inputs, byte[] recipient) {
        ByteWriter unsigned = new ByteWriter(0).int32(2).compact(inputs);
        for (int i = 0; i < inputs; i++) {
            unsigned.put(Fixture.digest(1 + i)).int32(0).int8(0).int32(-1);
        }
        unsigned.compact(1).number(99_000L * inputs, 8).sized(recipient).int32(0);
        ByteWriter out = new ByteWriter(0)
                .put(HexFormat.of().parseHex("70736274ff0100"))
                .sized(unsigned.toBytes())
                .int8(0);
        for (int i = 0; i < inputs; i++) {
            writeInput(i, out);
        }
        return Base64.getEncoder().encodeToString(out.int8(0).toBytes());
    }

    private static void writeInput(int index, ByteWriter out) {
        NonZeroPoint key = Fixture.HD.derive(KeyPath.parse(path(index))).key().publicKey();
        int hard = Integer.MIN_VALUE;
        byte[] origin = new ByteWriter(0)
                .put(Arrays.copyOf(HASHES.hash160(Fixture.HD.key().publicKey().toBytes()), 4))
                .int32(hard + 84)
                .int32(hard)
                .int32(hard)
                .int32(0)
                .int32(index)
                .toBytes();
        boolean taproot = index % 2 == 1;
        byte[] script = taproot
                ? Scripts.witness(1, xOnly(Taproot.outputKey(key, null)))
                : Scripts.witness(0, HASHES.hash160(key.toBytes()));
        out.int8(1)
                .int8(1)
                .sized(new ByteWriter(0).number(100_000, 8).sized(script).toBytes());
        if (taproot) {
            out.int8(33)
                    .int8(0x16)
                    .put(xOnly(key))
                    .compact(1L + origin.length)
                    .int8(0)
                    .put(origin);
            out.int8(1).int8(0x17).sized(xOnly(key));
        } else {
            out.int8(34).int8(6).put(key.toBytes()).sized(origin);
        }
        out.int8(0);
    }

    private static byte[] xOnly(NonZeroPoint key) {
        return Arrays.copyOfRange(key.toBytes(), 1, 33);
    }
}
