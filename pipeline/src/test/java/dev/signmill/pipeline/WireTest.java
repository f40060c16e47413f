package dev.signmill.pipeline;

import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Taproot;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.testing.Vectors;
import fr.acinq.secp256k1.Secp256k1;
import java.io.ByteArrayInputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Locale;
import org.bouncycastle.jcajce.provider.digest.Keccak;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every field and error code, from JSON to JSON. Single quotes stand for double ones, and $X for the values below. */
class WireTest extends WireCase {
    private static final Secp256k1 PEER = Secp256k1.get();
    private static final HexFormat HEX = HexFormat.of();
    private static final BigInteger N =
            new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16);
    private static final byte[] SECRET = Fixture.HOT.secret().toBytes();
    private static final byte[] DIGEST = hex("ab".repeat(32));
    private static final String SIGNATURE = HEX.formatHex(PEER.sign(DIGEST, SECRET, null));
    private static final String FULL_KEY = HEX.formatHex(PEER.pubkeyCreate(SECRET));

    private static JsonNode ask(String fields) {
        String json = fields.replace('\'', '"')
                .replace("$D", HEX.formatHex(DIGEST))
                .replace("$S", SIGNATURE)
                .replace("$P", Fixture.HOT.publicKey().toHex());
        try {
            return new ObjectMapper().readTree(raw("{" + json + "}"));
        } catch (JsonProcessingException e) {
            throw new AssertionError(e);
        }
    }

    private static byte[] signature(String fields) {
        JsonNode answer = ask("'op':'sign'," + fields);
        assertThat(answer.has("signature")).as(answer.toString()).isTrue();
        return hex(answer, "signature");
    }

    private static String verdict(String fields) {
        return ask("'op':'verify'," + fields).toString().replace('"', '\'');
    }

    @Test
    void ecdsaInEveryFormat() {
        JsonNode compact = ask("'id':'w1','op':'sign','key':'hot','digest':'$D'");
        int id = compact.get("recoveryId").asInt();
        assertThat(compact)
                .hasToString("{\"id\":\"w1\",\"signature\":\"%s\",\"recoveryId\":%d}".formatted(SIGNATURE, id));
        assertThat(signature("'key':'hot','digest':'$D','format':'der'")).isEqualTo(PEER.compact2der(hex(SIGNATURE)));
        assertThat(signature("'key':'hot','digest':'$D','format':'ethereum'"))
                .isEqualTo(hex(SIGNATURE + "%02x".formatted(27 + id)));
        assertThat(signature("'key':'hot','digest':'$D','aux':'$D'")).isEqualTo(PEER.sign(DIGEST, SECRET, DIGEST));

        String der = HEX.formatHex(PEER.compact2der(hex(SIGNATURE)));
        for (String signature : new String[] {
            "'$S','recoveryId':" + id,
            "'" + der + "','format':'der','recoveryId':" + id,
            "'$S0" + id + "','format':'ethereum'",
            "'$S%02x','format':'ethereum'".formatted(27 + id)
        }) {
            assertThat(ask("'op':'recover','digest':'$D','signature':" + signature)
                            .get("publicKey")
                            .asText())
                    .isEqualTo(Fixture.HOT.publicKey().toHex());
            for (String key : new String[] {
                "'publicKey':'$P'",
                "'publicKey':'" + FULL_KEY + "'",
                "'publicKey':'" + FULL_KEY.substring(2) + "'",
                "'key':'off'"
            }) {
                assertThat(verdict(key + ",'digest':'$D','signature':" + signature.replaceAll(",'recoveryId.*", "")))
                        .isEqualTo("{'valid':true}");
            }
        }
        assertThat(verdict("'publicKey':'$P','digest':'$D','format':'ethereum','signature':'$S0" + (1 - id) + "'"))
                .isEqualTo("{'valid':false}");
    }

    @Test
    void everyHash() throws Exception {
        byte[] message = "h\u00e9llo \ud83d\ude00".getBytes(StandardCharsets.UTF_8);
        MessageDigest sha = MessageDigest.getInstance("SHA-256");
        MessageDigest keccak = new Keccak.Digest256();
        byte[][] digests = {
            sha.digest(message),
            sha.digest(sha.digest(message)),
            keccak.digest(message),
            keccak.digest("\031Ethereum Signed Message:\n11h\u00e9llo \ud83d\ude00".getBytes(StandardCharsets.UTF_8))
        };
        String[] names = {"sha256", "sha256d", "keccak256", "eip191"};
        for (int i = 0; i < names.length; i++) {
            byte[] expected = PEER.sign(digests[i], SECRET, null);
            assertThat(signature("'key':'hot','text':'h\\u00e9llo \ud83d\ude00','hash':'" + names[i] + "'"))
                    .isEqualTo(expected);
            assertThat(signature("'key':'hot','message':'" + HEX.formatHex(message) + "','hash':'" + names[i] + "'"))
                    .isEqualTo(expected);
            assertThat(Hash.valueOf(names[i].toUpperCase(Locale.ROOT)).digest(new ByteArrayInputStream(message)))
                    .isEqualTo(digests[i]);
        }
    }

    @Test
    void ethereumsOwnExample() {
        JsonNode example = Vectors.json("eip-155/example.json");
        store.importKey(
                "eip155",
                SigningKey.fromHex(example.findValue("privateKey").asText().replace("0x", ""))
                        .orElseThrow(),
                KeyKind.SINGLE,
                KeyPolicy.DEFAULT);
        assertThat(signature("'key':'eip155','format':'ethereum','hash':'keccak256','message':'"
                        + example.findValue("signingData").asText() + "'"))
                .isEqualTo(hex("%064x%064x1b"
                        .formatted(
                                new BigInteger(example.findValue("r").asText()),
                                new BigInteger(example.findValue("s").asText()))));
    }

    @Test
    void schnorrTaprootAndPaths() {
        byte[] schnorr = signature("'key':'schnorr only','scheme':'schnorr','message':'$D','aux':'$D'");
        assertThat(schnorr).isEqualTo(PEER.signSchnorr(DIGEST, SECRET, DIGEST));
        assertThat(signature("'key':'hot','scheme':'schnorr','text':''"))
                .isNotEqualTo(signature("'key':'hot','scheme':'schnorr','text':''"));
        assertThat(ask("'op':'sign','key':'hot','scheme':'schnorr','text':''").has("recoveryId"))
                .isFalse();
        String xOnly = "'publicKey':'" + FULL_KEY.substring(2, 66) + "','digest':'$D',";
        assertThat(verdict(xOnly + "'scheme':'schnorr','signature':'" + HEX.formatHex(schnorr) + "'"))
                .isEqualTo("{'valid':true}");

        byte[] taproot = signature("'key':'hot','scheme':'taproot','digest':'$D','merkleRoot':'$D'");
        assertThat(PEER.verifySchnorr(
                        taproot,
                        DIGEST,
                        Taproot.outputKey(Fixture.HOT.publicKey(), DIGEST).toXOnly()))
                .isTrue();
        String check = xOnly + "'scheme':'taproot','signature':'" + HEX.formatHex(taproot) + "'";
        assertThat(verdict(check + ",'merkleRoot':'$D'")).isEqualTo("{'valid':true}");
        assertThat(verdict(check)).isEqualTo("{'valid':false}");

        byte[] child = signature("'key':'hd','path':'m/44h/60H/7','digest':'$D'");
        assertThat(child)
                .isEqualTo(PEER.sign(
                        DIGEST,
                        Fixture.HD
                                .derive(KeyPath.parse("44'/60'/7"))
                                .key()
                                .secret()
                                .toBytes(),
                        null));
        assertThat(verdict("'key':'hd','path':'44h/60h/7','digest':'$D','signature':'" + HEX.formatHex(child) + "'"))
                .isEqualTo("{'valid':true}");
    }

    @Test
    void digestsOfNOrMoreAndNumbersWithLeadingZeros() {
        assertThat(signature("'key':'hot','digest':'" + "f".repeat(64) + "'"))
                .isEqualTo(PEER.sign(hex("f".repeat(64)), SECRET, null));
        int shortOnes = 0;
        for (int i = 0; shortOnes < 3; i++) {
            byte[] expected = PEER.sign(Fixture.digest(i), SECRET, null);
            String fields = "'key':'hot','digest':'" + HEX.formatHex(Fixture.digest(i)) + "'";
            if (expected[0] == 0 || expected[32] == 0) {
                assertThat(signature(fields)).isEqualTo(expected);
                assertThat(signature(fields + ",'format':'der'")).isEqualTo(PEER.compact2der(expected));
                shortOnes++;
            } else if (i < 20) {
                assertThat(signature(fields + ",'lowR':true")[0]).isNotNegative();
            }
        }
    }

    @Test
    void aHighSIsInvalidUnlessAllowedAndAlwaysRecoverable() {
        String high = "'digest':'$D','signature':'" + SIGNATURE.substring(0, 64)
                + "%064x'".formatted(N.subtract(new BigInteger(SIGNATURE.substring(64), 16)));
        int id = 1
                - ask("'op':'sign','key':'hot','digest':'$D'").get("recoveryId").asInt();
        assertThat(verdict("'publicKey':'$P'," + high)).isEqualTo("{'valid':false,'reason':'high_s'}");
        assertThat(verdict("'publicKey':'$P','allowHighS':true," + high)).isEqualTo("{'valid':true}");
        assertThat(ask("'op':'recover','recoveryId':" + id + "," + high)
                        .get("publicKey")
                        .asText())
                .isEqualTo(Fixture.HOT.publicKey().toHex());
        assertThat(verdict("'publicKey':'$P','allowHighS':true,'digest':'$D','signature':'" + "f".repeat(128) + "'"))
                .isEqualTo("{'valid':false}");
    }

    @Test
    void caseAPrefixAndNullsMakeNoDifference() {
        assertThat(ask(
                        "'op':'SIGN','scheme':'Ecdsa','format':'COMPACT','key':'hot','path':null,'id':null,'lowR':false,'text':null,'digest':'0X"
                                + "AB".repeat(32) + "'"))
                .isEqualTo(ask("'op':'sign','key':'hot','digest':'$D'"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "9007199254740993",
                "123456789012345678901234567890",
                "-0",
                "1.50e+3",
                "\"\"",
                "\"a\\\"b\\n\\\\\"",
                "\"\ud83d\ude00 \\ud83d \\u0041\""
            })
    void anIdComesBackExactlyAsItWasSent(String id) {
        assertThat(raw("{\"op\":\"sign\", \"id\" : " + id + " ,\"key\":\"hot\",\"text\":\"\",\"hash\":\"sha256\"}"))
                .startsWith("{\"id\":" + id + ",\"signature\"");
        assertThat(raw("\uFEFF{\"bad\":[{}],\"id\":" + id + "}")).startsWith("{\"id\":" + id + ",\"error\"");
    }

    @Test
    void typedIdsAreWrittenAsJson() {
        assertThat(answer(Request.refused(ErrorCode.TOO_LARGE, "a\"\n").withId("x\"\033")))
                .hasToString("{\"id\":\"x\\\"\\u001B\",\"error\":{\"code\":\"too_large\",\"message\":\"a\\\"\\n\"}}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'op':'sign','key':'hott','digest':'$D'                              | unknown_key   | no key named 'hott'
            'op':'sign','key':'$D','digest':'$D'                                | unknown_key   | looks like a secret
            'op':'sign','key':' $D.','digest':'$D'                              | unknown_key   | looks like a secret
            'op':'sign','key':'off','digest':'$D'                               | key_disabled  | 'off' is disabled
            'op':'sign','key':'schnorr only','digest':'$D'                      | not_permitted | may not sign with ecdsa
            'op':'sign','key':'schnorr only','scheme':'taproot','digest':'$D'   | not_permitted | may not sign with taproot
            'op':'sign','key':'hot','path':'m/0','digest':'$D'                  | not_permitted | not an HD key
            'op':'recover','digest':'$D','signature':'$S','recoveryId':2        | not_recoverable | no public key fits
            'key':'hot','digest':'$D'                                           | bad_request   | op is missing
            'op':'encrypt'                                                      | bad_request   | [sign, verify, recover]
            'op':'sign','digest':'$D'                                           | bad_request   | key is missing
            'op':'sign','key':'hot'                                             | bad_request   | exactly one of
            'op':'sign','key':'hot','digest':'$D','text':'x'                    | bad_request   | exactly one of
            'op':'sign','key':'hot','digest':'$D00'                             | bad_request   | 32 bytes, not 33
            'op':'sign','key':'hot','digest':'$D0'                              | bad_request   | odd number
            'op':'sign','key':'hot','digest':'$Dzz'                             | bad_request   | must be hex
            'op':'sign','key':'hot','digest':7                                  | bad_request   | must be a string
            'op':'sign','key':'hot','digest':'$D','hash':'sha256'               | bad_request   | contradict
            'op':'sign','key':'hot','message':'$D'                              | bad_request   | never guesses
            'op':'sign','key':'hot','text':'\\ud800','hash':'sha256'            | bad_request   | surrogate
            'op':'sign','key':'hot','digest':'$D','key':'off'                   | bad_request   | key is given twice
            'op':'sign','key':null,'digest':'$D','key':'hot'                    | bad_request   | key is given twice
            'id':1,'id':2                                                       | bad_request   | id is given twice
            'id':{},'op':'sign'                                                 | bad_request   | a string or a number
            'op':'sign','key':'hot','digest':'$D','amount':null                 | bad_request   | unknown field 'amount'
            'op':'verify','public_key':'$P'                                     | bad_request   | spelt publicKey
            'op':'sign','key':'hot','digest':'$D','signature':'$S'              | bad_request   | signature does not belong
            'op':'sign','key':'hot','digest':'$D','lowR':'yes'                  | bad_request   | true or false
            'op':'sign','key':'hot','digest':'$D','lowR':true,'aux':'$D'        | bad_request   | contradict
            'op':'sign','key':'hot','digest':'$D','aux':'00'                    | bad_request   | aux must be 32
            'op':'sign','key':'hot','digest':'$D','merkleRoot':'$D'             | bad_request   | taproot only
            'op':'sign','key':'hot','digest':'$D','scheme':'schnorr','lowR':true | bad_request  | ECDSA only
            'op':'sign','key':'hot','digest':'$D','scheme':'schnorr','format':'der' | bad_request | ECDSA only
            'op':'sign','key':'hd','path':'m/x','digest':'$D'                   | bad_request   | step 1
            'op':'verify','digest':'$D','signature':'$S'                        | bad_request   | either key or publicKey
            'op':'verify','key':'hot','publicKey':'$P','digest':'$D','signature':'$S' | bad_request | not both
            'op':'verify','publicKey':'$P','path':'0','digest':'$D','signature':'$S' | bad_request | path does not belong
            'op':'verify','publicKey':'$P','digest':'$D'                        | bad_request   | signature is missing
            'op':'verify','publicKey':'$P','digest':'$D','signature':'$S1b'     | bad_request   | looks like the format ethereum
            'op':'verify','publicKey':'$P','digest':'$D','signature':'$S','format':'der' | bad_request | strict DER
            'op':'verify','publicKey':'$P','digest':'$D','signature':'$S25','format':'ethereum' | bad_request | v must be
            'op':'verify','publicKey':'$P','digest':'$D','signature':'$D','scheme':'schnorr' | bad_request | 64 bytes, not 32
            'op':'verify','publicKey':'$D','digest':'$D','signature':'$S'       | bad_request   | or 32 for Schnorr
            'op':'verify','publicKey':'$D$D','digest':'$D','signature':'$S'     | bad_request   | not a point
            'op':'verify','publicKey':'$D$D','digest':'$D','signature':'$S1b','format':'ethereum' | bad_request | not a point
            'op':'verify','publicKey':'$D$D','digest':'$D','signature':'$S','scheme':'taproot' | bad_request | not a point
            'op':'recover','digest':'$D','signature':'$S'                       | bad_request   | needs a recoveryId
            'op':'recover','digest':'$D','signature':'$S','recoveryId':4294967296 | bad_request | needs a recoveryId
            'op':'recover','digest':'$D','signature':'$S1b','format':'ethereum','recoveryId':1 | bad_request | contradicts
            'op':'recover','digest':'$D','signature':'$S','recoveryId':0,'scheme':'schnorr' | bad_request | only an ECDSA
            'op':'sign','key':hot                                               | bad_request   | not valid JSON near column
            """)
    void refusals(String fields, String code, String message) {
        JsonNode error = ask(fields).path("error");
        assertThat(error.path("code").asText()).isEqualTo(code);
        assertThat(error.path("message").asText()).contains(message).doesNotContain("abababab");
    }
}
