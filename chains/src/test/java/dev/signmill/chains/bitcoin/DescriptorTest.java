package dev.signmill.chains.bitcoin;

import static dev.signmill.testing.Vectors.cases;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.encoding.DescriptorChecksum;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Taproot;
import dev.signmill.testing.Vectors;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.crypto.DeterministicKey;
import org.bitcoinj.crypto.DumpedPrivateKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DescriptorTest {
    private static final Pattern SECRET = Pattern.compile("\\b(?:(xprv\\w+)((?:/[\\d*]+[h']?)*)|[5KL]\\w{50,51}\\b)");
    private static final Wallet MASTER = Wallet.master("descriptors");
    private static final String KEY = Wallet.ALICE.point().toHex();

    @ParameterizedTest
    @CsvSource({"381, 17, 4", "382, 12, 11", "383, 9, 4", "386, 6, 4", "387, 6, 7"})
    void theBipsVectors(int bip, int valid, int invalid) {
        JsonNode vectors = Vectors.json("bip-0" + bip + "/vectors.json");
        for (JsonNode c : cases(vectors.get("valid"), valid)) {
            for (int index = 0; index < c.get("scripts").size(); index++) {
                Descriptor descriptor =
                        Descriptor.parse(publicForm(c.get("descriptor").asText(), index));
                assertThat(descriptor.script(0, index))
                        .as("%s", c)
                        .isEqualTo(Vectors.hex(c.get("scripts").get(index).asText()));
            }
        }
        for (JsonNode c : cases(vectors.get("invalid"), invalid)) {
            assertRefused(publicForm(c.get("descriptor").asText(), 0), "at character");
        }
    }

    @Test
    void bip380sKeys() {
        JsonNode vectors = Vectors.json("bip-0380/vectors.json");
        for (JsonNode c : cases(vectors.get("valid_keys"), 21)) {
            String text = "pk(" + c.get("key").asText() + ")";
            if (SECRET.matcher(text).find()) {
                assertRefused(text, "private key");
                assertRefused(text.substring(0, text.length() - 1) + " #wrong", "private key");
            } else if (text.contains("/3h")) {
                assertRefused(text, "hardened");
            } else {
                assertThat(Descriptor.parse(text).isRanged()).isEqualTo(text.contains("*"));
            }
        }
        for (JsonNode c : cases(vectors.get("invalid_keys"), 16)) {
            String key = c.get("key").asText().replaceAll("xprv\\w+", MASTER.xpub());
            assertRefused("pk(" + key.replaceAll("\\bL\\w{51}", KEY) + ")", "at character");
        }
    }

    @Test
    void aChecksumIsOptionalButChecked() {
        String text = DescriptorChecksum.append("wpkh(" + KEY + ")");
        assertThat(Descriptor.parse(" " + text + "\n").script(0, 0))
                .isEqualTo(Lock.Kind.P2WPKH.of(Wallet.ALICE).script());
        assertRefused(text.replace("wpkh", "pkh"), "checksum");
        assertRefused(text.substring(0, text.length() - 8), "checksum");
    }

    @Test
    void aListOfStepsGivesABranchForEach() {
        Descriptor descriptor = Descriptor.parse(filled("wsh(multi(2,XPUB/7/<0;1>/*,XPUB/<4;2>/9/*,XPUB/3))"));
        List<NonZeroPoint> keys = List.of(MASTER.at(7, 1, 5), MASTER.at(2, 9, 5), MASTER.at(3));
        assertThat(descriptor.branches()).isEqualTo(2);
        assertThat(descriptor.script(1, 5))
                .isEqualTo(Lock.multisig(2, keys).inP2wsh().script());
        assertThatIllegalArgumentException().isThrownBy(() -> descriptor.script(0, Wallet.HARD));
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 17, 127, 128, 256})
    void aLargeThresholdIsPushedAsBitcoinjPushesIt(int count) {
        byte[] leaf = Lock.leafHash(0xc0, Lock.multiA(count, Collections.nCopies(count, Wallet.ALICE.point())));
        String text = filled("tr(KEY,multi_a(" + count + ",KEY".repeat(count) + "))");
        assertThat(Scripts.program(Descriptor.parse(text).script(0, 0)))
                .isEqualTo(Taproot.outputKey(Wallet.ALICE.point(), leaf).toXOnly());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "''|should have one of",
                "wsh(and_v(v:pk(KEY),older(9)))|miniscript",
                "wpkh(KEY|at character 72, should have \")\"",
                "wpkh(KEY)wpkh(KEY)|after its end",
                "wsh(multi(1, KEY))|a space",
                "wpkh(XPUB1/0/*)|typing error",
                "wpkh(020000000000000000000000000000000000000000000000000000000000000005)|typing error",
                "wpkh(79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798)|outside tr()",
                "wpkh(XPUB/*/0)|should have \")\"",
                "wpkh(XPUB/0/*h)|hardened",
                "wpkh(XPUB/<0;1h>/*)|hardened",
                "wpkh(XPUB/<0>/*)|different steps",
                "wpkh(XPUB/<0;0>/*)|different steps",
                "wpkh(XPUB/<0;1;2;3;4;5;6;7;8>/*)|different steps",
                "wpkh(XPUB/<0;1>/<2;3>/*)|second",
                "wpkh(XPUB/0/0/0/0/0/0/0/0/0/0/0/0/0)|more than 12 steps",
                "wsh(multi(1,XPUB/<0;1>/*,XPUB/<2;3;4>/*))|different lengths",
                "multi(1,KEY,KEY,KEY,KEY)|the 3 keys",
                "tr(KEY,{pk(KEY)})|should have \",\"",
                "tr(KEY,multi(1,KEY))|multi_a"
            })
    void aRefusalNamesItsCause(String text, String cause) {
        assertRefused(filled(text), cause);
    }

    @Test
    void whatCouldNotBeSpentOrIsTooLargeIsRefused() {
        String uncompressed = "," + Draft.HEX.formatHex(Wallet.ALICE.point().toUncompressed());
        assertRefused("sh(multi(1" + uncompressed.repeat(8) + "))", "520 bytes");
        assertRefused(filled("wsh(multi(1" + ",KEY".repeat(21) + "))"), "the 20 keys");
        assertRefused(filled("tr(KEY," + "{".repeat(50_000)), "deeper");
        assertRefused("x".repeat(100_001), "longer");
        DeterministicKey key = DeterministicKey.deserializeB58(MASTER.xpub(), BitcoinNetwork.MAINNET);
        assertRefused("wpkh(" + key.serializePubB58(BitcoinNetwork.MAINNET, ScriptType.P2WPKH) + ")", "zpub");
    }

    private static String filled(String text) {
        return text.replace("KEY", KEY).replace("XPUB", MASTER.xpub());
    }

    private static void assertRefused(String text, String cause) {
        assertThatIllegalArgumentException()
                .as(text)
                .isThrownBy(() -> Descriptor.parse(text))
                .withMessageContaining(cause)
                .withMessageNotContaining("prv")
                .satisfies(refusal -> assertThat(refusal.getMessage()).doesNotContainPattern("\\w{20}"));
    }

    /** bitcoinj puts a public key in place of each secret. An xprv becomes the xpub below its last hardened step. */
    private static String publicForm(String descriptor, int index) {
        return SECRET.matcher(descriptor)
                .replaceAll(found -> found.group(1) == null
                        ? DumpedPrivateKey.fromBase58(BitcoinNetwork.MAINNET, found.group())
                                .getKey()
                                .getPublicKeyAsHex()
                        : xpub(found, index));
    }

    private static String xpub(MatchResult found, int index) {
        Wallet key = new Wallet(DeterministicKey.deserializeB58(found.group(1), BitcoinNetwork.MAINNET));
        String path = found.group(2).replace('\'', 'h').replace("*h", index + "h");
        int end = path.lastIndexOf('h') + 1;
        for (String step : path.substring(0, end).split("/", -1)) {
            if (!step.isEmpty()) {
                key = key.below(Integer.parseInt(step.replace("h", "")) + (step.endsWith("h") ? Wallet.HARD : 0));
            }
        }
        return key.xpub() + path.substring(end);
    }
}
