package dev.signmill.pipeline;

import static dev.signmill.pipeline.Fixture.HOT;
import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.Address;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.BitcoinAddress.Network;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.Scheme;
import dev.signmill.testing.Vectors;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Signatures and keys as wallets and KMSs write them. Single quotes stand for double ones. */
class OthersSignaturesTest extends WireCase {
    private static final HexFormat HEX = HexFormat.of();
    private static final String VALID = "{'valid':true}";
    private static final String INVALID = "{'valid':false}";

    @SuppressWarnings("AnnotateFormatMethod") // Some of the formats are built.
    private static String ask(String fields, Object... values) {
        String json = "{" + fields.formatted(values).replace('\'', '"') + "}";
        return raw(json).replace('"', '\'');
    }

    private static byte[] signed(Payload payload, SignatureFormat format) {
        return ((Result.Signed) answer(Request.sign("hot", payload).withFormat(format))).signature();
    }

    private static boolean isValid(Request request) {
        return ((Result.Verified) answer(request)).isValid();
    }

    private static List<Address> addresses(NonZeroPoint key) {
        return List.of(
                EthereumAddress.of(key),
                TronAddress.of(key),
                BitcoinAddress.p2pkh(key, Network.MAIN),
                BitcoinAddress.p2shP2wpkh(key, Network.TEST),
                BitcoinAddress.p2wpkh(key, Network.REGTEST),
                BitcoinAddress.p2tr(key, Network.MAIN));
    }

    @Test
    void everyAddressInEveryFormat() {
        // Enough digests for both recovery ids.
        for (int i = 0; i < 4; i++) {
            Payload payload = Payload.digest(Fixture.digest(i));
            for (SignatureFormat format : SignatureFormat.values()) {
                byte[] signature = signed(payload, format);
                for (Address own : addresses(HOT.publicKey())) {
                    assertThat(ask(
                                    "'op':'verify','address':'%s','digest':'%s','format':'%s','signature':'%s'",
                                    own,
                                    HEX.formatHex(Fixture.digest(i)),
                                    format,
                                    i % 2 == 0 ? HEX.formatHex(signature) : base64(signature)))
                            .isEqualTo(VALID);
                }
                assertThat(addresses(NonZeroPoint.G))
                        .noneMatch(other -> isValid(
                                Request.verify(other, payload, signature).withFormat(format)));
            }
        }
    }

    @Test
    void byAddressTheRecoveryIdAndALowSCount() {
        Payload payload = Payload.text("mine", Hash.EIP191);
        Address own = EthereumAddress.of(HOT.publicKey());
        byte[] signature = signed(payload, SignatureFormat.ETHEREUM);
        assertThat(isValid(Request.verify(own, payload, signature))).isTrue();
        signature[64] = (byte) (27 + 28 - signature[64]);
        assertThat(isValid(Request.verify(own, payload, signature))).isFalse();
        Scalar s = Scalar.fromBytes(Arrays.copyOfRange(signature, 32, 64)).orElseThrow();
        System.arraycopy(s.negate().toBytes(), 0, signature, 32, 32);
        assertThat(answer(Request.verify(own, payload, signature)).toString()).contains("false", "high_s");
        assertThat(isValid(Request.verify(own, payload, signature).withAllowHighS(true)))
                .isTrue();
    }

    @Test
    void aTaprootAddressHasItsKey() {
        Payload payload = Payload.text("mine");
        byte[] signature =
                ((Result.Signed) answer(Request.sign("hot", payload).withScheme(Scheme.TAPROOT))).signature();
        for (NonZeroPoint key : List.of(HOT.publicKey(), NonZeroPoint.G)) {
            assertThat(isValid(Request.verify(BitcoinAddress.p2tr(key, Network.MAIN), payload, signature)
                            .withScheme(Scheme.TAPROOT)))
                    .isEqualTo(key.equals(HOT.publicKey()));
        }
    }

    @Test
    void eip2098() {
        for (JsonNode c : cases(Vectors.json("eip-2098/vectors.json"), 2)) {
            NonZeroPoint key = SigningKey.fromHex(c.get("privateKey").asText().substring(2))
                    .orElseThrow()
                    .publicKey();
            String fields = "'text':'%s','hash':'eip191','format':'ethereum','signature':'%s%s'"
                    .formatted(
                            c.get("message").asText().replace("'", "\\u0027"),
                            c.get("r").asText(),
                            c.get("yParityAndS").asText().substring(2));
            assertThat(ask("'op':'verify','publicKey':'%s',%s", key.toHex(), fields))
                    .isEqualTo(VALID);
            assertThat(ask("'op':'recover',%s", fields)).contains(key.toHex());
        }
    }

    @Test
    void aPublicKeyAsAKmsGivesIt() throws Exception {
        String signature = base64(signed(Payload.text("x", Hash.SHA256), SignatureFormat.DER));
        String request = "'op':'verify','publicKey':'%s','text':'x','hash':'sha256','format':'der','signature':'%s'";
        for (byte[] point : List.of(HOT.publicKey().toBytes(), HOT.publicKey().toUncompressed())) {
            byte[] der = new SubjectPublicKeyInfo(
                            new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, SECObjectIdentifiers.secp256k1),
                            point)
                    .getEncoded();
            for (String text : List.of(
                    HEX.formatHex(der),
                    base64(der),
                    "-----BEGIN PUBLIC KEY-----\\n" + base64(der) + "\\n-----END PUBLIC KEY-----\\n")) {
                assertThat(ask(request, text, signature)).isEqualTo(VALID);
            }
            assertThat(ask(request, HEX.formatHex(der).replace("2b8104000a", "2b81040022"), signature))
                    .contains("bad_request", "named curve secp256k1");
        }
    }

    @Test
    void bip137sSignatures() {
        JsonNode c = bip137("/valid/sign/0");
        SigningKey one = SigningKey.of(NonZeroScalar.fromUnsignedInt(c.get("d").asInt()));
        store.importKey("old", one, KeyKind.UNCOMPRESSED, KeyPolicy.DEFAULT);
        store.importKey("new", one, KeyKind.SINGLE, KeyPolicy.DEFAULT);
        String message = "'hash':'bitcoin','text':'" + c.get("message").asText() + "'";
        assertThat(ask("'op':'sign','key':'old','format':'bitcoin',%s", message))
                .startsWith("{'signature':'" + c.get("signature").asText() + "'");
        String compressed = c.at("/compressed/signature").asText();
        assertThat(ask("'op':'sign','key':'new','format':'bitcoin',%s", message))
                .startsWith("{'signature':'" + compressed + "'");
        assertThat(ask("'op':'recover','signature':'%s',%s", compressed, message))
                .contains(NonZeroPoint.G.toHex());

        String verify = "'op':'verify','address':'%s','signature':'%s',%s";
        JsonNode valid = bip137("/valid/verify/0");
        for (String at : List.of("", "/compressed", "/segwit/P2SH_P2WPKH", "/segwit/P2WPKH")) {
            String address = valid.at(at + "/address").asText();
            assertThat(ask(verify, address, valid.at(at + "/signature").asText(), message))
                    .isEqualTo(VALID);
            if (at.startsWith("/segwit")) {
                assertThat(ask(verify, address, compressed, message)).isEqualTo(VALID);
                assertThat(ask(verify, address, c.get("signature").asText(), message))
                        .isEqualTo(INVALID);
            }
        }
        for (JsonNode wrong : cases(bip137("/invalid/verify"), 4)) {
            String text = "'hash':'bitcoin','text':'" + wrong.get("message").asText() + "'";
            assertThat(ask(
                            verify,
                            wrong.get("address").asText(),
                            wrong.get("signature").asText(),
                            text))
                    .isEqualTo(INVALID);
        }
        for (JsonNode wrong : cases(bip137("/invalid/signature"), 3)) {
            assertThat(ask(
                            "'op':'recover','format':'bitcoin','signature':'%s',%s",
                            wrong.get("hex").asText(), message))
                    .contains("bad_request");
        }
    }

    @Test
    void bitcoinsMessageHashAndItsEffect() throws Exception {
        for (JsonNode c : cases(bip137("/valid/magicHash"), 5).subList(0, 3)) {
            assertThat(Hash.BITCOIN.digest(c.get("message").asText().getBytes(StandardCharsets.UTF_8)))
                    .isEqualTo(hex(c, "magicHash"));
        }
        MessageDigest sha = MessageDigest.getInstance("SHA-256");
        sha.update("\030Bitcoin Signed Message:\n".getBytes(StandardCharsets.US_ASCII));
        sha.update(hex("fd2c01"));
        assertThat(Hash.BITCOIN.digest(new ByteArrayInputStream(new byte[300])))
                .isEqualTo(sha.digest(sha.digest(new byte[300])));
        for (Payload payload : List.of(
                Payload.text("x", Hash.BITCOIN),
                Payload.message(new ByteArrayInputStream(new byte[1]), Hash.BITCOIN))) {
            assertThat(Request.sign("hot", payload).effects()).containsExactly(new Effect.Message(Chain.BITCOIN));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'address':'$A','key':'hot','signature':'$D$D'                            | give only one
            'address':'$D','signature':'$D$D'                                        | not an Ethereum, TRON or Bitcoin address
            'address':'0x7E5F4552091A69125d5DfCb7b8C2659029395BDF','signature':'$D$D' | EIP-55
            'address':'$A','scheme':'schnorr','signature':'$D$D'                     | give publicKey
            'address':'$A','scheme':'taproot','signature':'$D$D'                     | needs a Taproot address
            'address':'$A','scheme':'taproot','merkleRoot':'$D','signature':'$D$D'   | already tweaked
            'address':'$A','signature':'$DOO$D'                                      | must be hex digits
            'address':'$A','signature':'what is this?'                               | or base64
            'address':'$A','format':'bitcoin','signature':'$D$D$D'                   | BIP-322
            'key':'hot','signature':'1f$D$D'                                         | looks like the format bitcoin
            """)
    void refusals(String fields, String message) {
        assertThat(ask(("'op':'verify','digest':'$D'," + fields)
                        .replace("$A", EthereumAddress.of(HOT.publicKey()).toString())
                        .replace("$D", "ab".repeat(32))))
                .contains("bad_request", message)
                .doesNotContain("abababab");
    }

    @Test
    void aTransactionIsNoSignedMessage() {
        assertThat(ask("'op':'sign','key':'hot','format':'bitcoin',%s", TransactionCase.TRANSFER))
                .contains("bad_request", "signed message");
    }

    private static JsonNode bip137(String pointer) {
        return Vectors.json("bip-0137/fixtures.json").at(pointer);
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
