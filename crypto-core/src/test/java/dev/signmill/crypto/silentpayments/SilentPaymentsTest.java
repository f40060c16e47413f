package dev.signmill.crypto.silentpayments;

import static dev.signmill.crypto.silentpayments.SilentAddress.Network.MAIN;
import static dev.signmill.crypto.silentpayments.SilentAddress.Network.REGTEST;
import static dev.signmill.crypto.silentpayments.SilentAddress.Network.TEST;
import static dev.signmill.crypto.support.Peer.concat;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Taproot;
import dev.signmill.crypto.internal.encoding.Bech32;
import dev.signmill.crypto.internal.encoding.Ripemd160;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.silentpayments.SilentSender.Coin;
import dev.signmill.crypto.silentpayments.SilentTransaction.Input;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.testing.Generators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Drawn blocks, and what the vectors leave out. */
class SilentPaymentsTest {
    private static final byte[] NONE = {};
    private static final String ID = "ab".repeat(32);

    private final Generators draw = new Generators(352);
    private final SigningKey scanKey = key();
    private final SigningKey spendKey = key();
    private final SilentScanner scanner = SilentScanner.of(scanKey, spendKey.publicKey(), 7);

    /** One coin, as its sender and as a scanner see it. */
    private record Spend(Coin coin, Input input) {}

    private record Found(int transaction, int output, OptionalInt label) {}

    @ParameterizedTest
    @ValueSource(ints = {3, 300})
    void findsJustItsOwnInADrawnBlock(int labels) {
        var unused = EnginePath.LANES.engine();
        SilentScanner mine = SilentScanner.of(
                scanKey, spendKey.publicKey(), IntStream.rangeClosed(1, labels).toArray());
        SilentAddress stranger = SilentAddress.of(key().publicKey(), spendKey.publicKey(), MAIN);
        List<SilentTransaction> block = new ArrayList<>();
        List<Found> paid = new ArrayList<>();
        for (int place = 0; place < 330; place++) {
            List<Spend> spends = IntStream.rangeClosed(0, draw.below(3))
                    .mapToObj(this::spend)
                    .toList();
            // Before the payments: no Taproot, and perhaps an x that is on no curve.
            List<byte[]> scripts = new ArrayList<>(List.of(hex("6a00")));
            if (draw.below(2) == 0) {
                scripts.add(concat(hex("5120"), draw.bytes(32)));
            }
            List<SilentAddress> recipients = new ArrayList<>();
            for (int count = draw.below(4); recipients.size() < count; ) {
                int label = draw.below(2) == 0 ? draw.below(3) - 2 : 1 + draw.below(labels);
                if (label >= -1) {
                    paid.add(new Found(
                            place,
                            scripts.size() + count - 1 - recipients.size(),
                            label < 0 ? OptionalInt.empty() : OptionalInt.of(label)));
                }
                recipients.add(
                        switch (label) {
                            case -2 -> stranger;
                            case -1 -> mine.address(MAIN);
                            case 0 -> mine.changeAddress(MAIN);
                            default -> mine.address(MAIN, label);
                        });
            }
            int first = scripts.size();
            SilentSender.outputScripts(spends.stream().map(Spend::coin).toList(), recipients)
                    .forEach(script -> scripts.add(first, script));
            block.add(SilentTransaction.of(spends.stream().map(Spend::input).toList(), scripts));
        }

        List<SilentPayment> found = mine.scan(block);
        paid.sort((a, b) -> 10 * (a.transaction - b.transaction) + a.output - b.output);
        assertThat(found)
                .map(one -> new Found(one.transaction(), one.output(), one.label()))
                .hasSizeGreaterThan(300)
                .isEqualTo(paid);
        assertThat(found).allMatch(one -> one.spendingKey(spendKey).publicKey().equals(one.outputKey()));
    }

    @Test
    void aLaterSegwitVersionIsNeitherSpentNorScanned() {
        Spend usual = spend(0);
        byte[] anchor = hex("51024e73");
        byte[] later = hex("52024e73");
        List<byte[]> scripts = SilentSender.outputScripts(
                List.of(usual.coin, Coin.ineligible(ID, 9, anchor)), List.of(scanner.address(MAIN)));
        List<SilentTransaction> both = List.of(anchor, later).stream()
                .map(spent ->
                        SilentTransaction.of(List.of(usual.input, Input.of(ID, 9, spent, NONE, List.of())), scripts))
                .toList();
        assertThat(scanner.scan(both)).map(SilentPayment::transaction).containsExactly(0);
        refused(() -> Coin.ineligible(ID, 9, later), "version 2");
    }

    @Test
    void oddInputsCountForNothing() {
        byte[] wpkh = concat(hex("0014"), new byte[20]);
        byte[] taproot = Scripts.taproot(spendKey.publicKey());
        Spend usual = spend(0);
        List<byte[]> scripts = SilentSender.outputScripts(
                List.of(usual.coin, Coin.ineligible(ID, -1, NONE)), List.of(scanner.address(MAIN, 7)));
        for (Input odd : List.of(
                Input.of(ID, -1, NONE, NONE, List.of()),
                Input.of(ID, -1, wpkh, NONE, List.of()),
                Input.of(ID, -1, wpkh, NONE, List.of(new byte[33])),
                Input.of(ID, -1, taproot, NONE, List.of()),
                Input.of(ID, -1, hex("5120" + "ff".repeat(32)), NONE, List.of(NONE, NONE)),
                Input.of(ID, -1, hex("76a914" + "00".repeat(20) + "88ac"), new byte[32], List.of()))) {
            assertThat(scanner.scan(List.of(
                            SilentTransaction.of(List.of(odd), scripts),
                            SilentTransaction.of(List.of(odd, usual.input), scripts))))
                    .map(SilentPayment::toString)
                    .containsExactly("SilentPayment[transaction=1, output=0, label=7]");
        }
    }

    @Test
    void whatWouldLoseAPaymentIsRefused() {
        SigningKey internal = key();
        byte[] taproot = Scripts.taproot(Taproot.outputKey(internal.publicKey(), null));
        byte[] uncompressed =
                concat(concat(hex("76a914"), hash160(internal.publicKey().toUncompressed())), hex("88ac"));
        for (byte[] script : List.of(
                taproot, uncompressed, hex("0014" + "11".repeat(20)), hex("a914" + "11".repeat(20) + "87"), NONE)) {
            refused(() -> Coin.of(ID, 0, script, internal), "not this key's");
        }
        Coin coin = Coin.of(ID, 0, taproot, Taproot.tweak(internal, null));
        refused(
                () -> SilentSender.outputScripts(List.of(coin), List.of(scanner.address(MAIN), scanner.address(TEST))),
                "different networks");
        refused(() -> scanner.address(MAIN, 8), "would miss");
        refused(() -> scanner.address(MAIN, 0), "changeAddress");
        refused(() -> SilentScanner.of(scanKey, spendKey.publicKey(), -1), "negative");
        refused(() -> Coin.ineligible("0x" + ID, 0, NONE), "64 hex digits");
        refused(() -> Coin.ineligible("zz" + ID.substring(2), 0, NONE), "64 hex digits");
        refused(() -> SilentTransaction.of(List.of(), List.of()), "at least one input");
    }

    @Test
    void onlyTheSpendKeySpendsAndClosingWipesACopy() {
        Spend spend = spend(0);
        List<SilentTransaction> block = List.of(SilentTransaction.of(
                List.of(spend.input), SilentSender.outputScripts(List.of(spend.coin), List.of(scanner.address(MAIN)))));
        SilentPayment payment = scanner.scan(block).get(0);
        refused(() -> payment.spendingKey(scanKey), "not the spend key");
        assertThat(payment.tweak()).hasToString("Scalar[redacted]");

        scanner.close();
        assertThatIllegalStateException().isThrownBy(() -> scanner.scan(block));
        assertThat(SilentScanner.of(scanKey, spendKey.publicKey()).scan(block)).hasSize(1);
    }

    @Test
    void outputsThatOnlyLookLikePaymentsAreNotCreditedAndSpoilNoOther() {
        SilentScanner many = SilentScanner.of(
                scanKey, spendKey.publicKey(), IntStream.rangeClosed(1, 20).toArray());
        Spend spend = spend(0);
        List<byte[]> honest = SilentSender.outputScripts(List.of(spend.coin), List.of(many.address(MAIN)));
        List<SilentTransaction> block = new ArrayList<>(List.of(SilentTransaction.of(List.of(spend.input), honest)));
        // Its sender knows t·G as well.
        NonZeroPoint offset = NonZeroPoint.G
                .multiply(many.scan(block).get(0).tweak())
                .toNonZero()
                .orElseThrow();
        byte[] mirrored = Scripts.taproot(
                offset.subtract(spendKey.publicKey()).toNonZero().orElseThrow());
        block.add(SilentTransaction.of(List.of(spend.input), List.of(mirrored)));
        block.add(
                SilentTransaction.of(List.of(spend.input), List.of(Scripts.taproot(offset), mirrored, honest.get(0))));
        for (SilentScanner either : List.of(scanner, many)) {
            assertThat(either.scan(block))
                    .map(one -> List.of(one.transaction(), one.output()))
                    .containsExactly(List.of(0, 0), List.of(2, 2));
        }
    }

    @Test
    void addressesOfEachNetworkAndVersion() {
        SilentAddress address = scanner.address(MAIN);
        String text = address.toString();
        byte[] keys = concat(address.scanKey().toBytes(), address.spendKey().toBytes());
        assertThat(scanner.address(TEST).toString()).startsWith("tsp1q");
        assertThat(SilentAddress.parse(scanner.address(REGTEST).toString(), REGTEST))
                .hasValue(scanner.address(REGTEST))
                .get()
                .isNotEqualTo(address);
        for (String good : List.of(
                text.toUpperCase(Locale.ROOT),
                encoded(Bech32.BECH32M, 1, keys),
                encoded(Bech32.BECH32M, 30, Arrays.copyOf(keys, 632)))) {
            assertThat(SilentAddress.parse(good, MAIN)).hasValue(address);
        }
        for (String bad : List.of(
                "",
                "S" + text.substring(1),
                text.substring(0, 50) + (text.charAt(50) == 'q' ? 'p' : 'q') + text.substring(51),
                scanner.address(TEST).toString(),
                Bech32.BECH32M.encode("sp", NONE),
                encoded(Bech32.BECH32, 0, keys),
                encoded(Bech32.BECH32M, 31, keys),
                encoded(Bech32.BECH32M, 0, Arrays.copyOf(keys, 67)),
                encoded(Bech32.BECH32M, 1, Arrays.copyOf(keys, 65)),
                encoded(Bech32.BECH32M, 1, Arrays.copyOf(keys, 634)),
                encoded(Bech32.BECH32M, 0, Arrays.copyOf(address.scanKey().toBytes(), 66)))) {
            assertThat(SilentAddress.parse(bad, MAIN)).as(bad).isEmpty();
        }
    }

    @Test
    void ripemdIsBouncyCastles() {
        for (int i = 0; i < 200; i++) {
            byte[] bytes = draw.bytes(i);
            assertThat(Ripemd160.of(Hashing.sha256(bytes))).isEqualTo(hash160(bytes));
        }
    }

    private Spend spend(int index) {
        SigningKey key = key();
        String id = HexFormat.of().formatHex(draw.bytes(32));
        byte[] publicKey = key.publicKey().toBytes();
        byte[] wpkh = concat(hex("0014"), hash160(publicKey));
        List<byte[]> witness = List.of(new byte[71], publicKey);
        byte[] script = wpkh;
        byte[] scriptSig = NONE;
        switch (draw.below(4)) {
            case 0 -> {
                script = Scripts.taproot(key.publicKey());
                witness = List.of(new byte[64]);
            }
            case 1 -> {
                script = concat(concat(hex("a914"), hash160(wpkh)), hex("87"));
                scriptSig = concat(hex("16"), wpkh);
            }
            case 2 -> {
                script = concat(concat(hex("76a914"), hash160(publicKey)), hex("88ac"));
                scriptSig = concat(concat(draw.bytes(72), publicKey), draw.bytes(draw.below(40)));
                witness = List.of();
            }
            default -> {}
        }
        return new Spend(Coin.of(id, index, script, key), Input.of(id, index, script, scriptSig, witness));
    }

    /** From a hash, as boundary keys would cancel or repeat. */
    private SigningKey key() {
        byte[] seed = concat(draw.bytes(32), Hashing.fourBytes(draw.below(Integer.MAX_VALUE)));
        return SigningKey.of(
                Scalar.fromBytesModOrder(Hashing.sha256(seed)).toNonZero().orElseThrow());
    }

    private static String encoded(Bech32 variant, int version, byte[] data) {
        return variant.encode("sp", concat(new byte[] {(byte) version}, Bech32.toDigits(data)));
    }

    private static byte[] hash160(byte[] bytes) {
        RIPEMD160Digest ripemd = new RIPEMD160Digest();
        ripemd.update(Hashing.sha256(bytes), 0, 32);
        byte[] hash = new byte[20];
        ripemd.doFinal(hash, 0);
        return hash;
    }

    private static void refused(ThrowingCallable call, String words) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words);
    }
}
