package dev.signmill.formats;

import static dev.signmill.formats.Samples.KEY;
import static dev.signmill.formats.Samples.utf8;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.signmill.testing.FuzzTarget;
import dev.signmill.testing.Vectors;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;

public class DetectionFuzzTest extends FuzzTarget {
    /** Written out, since a fresh salt would make each run another test. */
    private static final String ENCRYPTED_PEM = """
            -----BEGIN ENCRYPTED PRIVATE KEY-----
            MIHsMFcGCSqGSIb3DQEFDTBKMCkGCSqGSIb3DQEFDDAcBAhJ5yleK/8KbwICCAAw
            DAYIKoZIhvcNAgkFADAdBglghkgBZQMEASoEENbVwPcvodcGBVItm7LVBmkEgZDO
            4z3vNQO3WMZ7Ng8W9I485RbzQ0nqiOhUroCXnRJ5vZUj5sL6spbOVjxDHIg70LMj
            1kwOaz51DWvoMbu33WaagTOSgm6noJCr26OIEgXMqOgoB2XkC+tg5UGdSN5MA8cS
            eM3dPL5VigigeA0EtZmYGcedy+OZvHBOo+FNqmSggKw8/yhrWpdYYL7EPotyOi4=
            -----END ENCRYPTED PRIVATE KEY-----""";

    /** Any bytes give a key, or a refusal of our own that quotes none of the seeds' secret. No password, so no slow KDF. */
    public static void fuzzerTestOneInput(byte[] input) {
        try {
            KeyFiles.readAll(input, null).forEach(ImportedKey::wipe);
        } catch (KeyFormatException refused) {
            assertFalse(refused.getMessage().contains(Samples.HEX.substring(8, 16)));
        }
        try {
            KeyFiles.readPublic(input);
        } catch (KeyFormatException refused) {
            assertFalse(refused.getMessage().contains(Samples.HEX.substring(8, 16)));
        }
    }

    @Override
    protected List<byte[]> seeds() throws Exception {
        byte[] der = PemWriting.pkcs8(KEY);
        byte[] extended = new byte[74];
        extended[73] = 1;
        return List.of(
                utf8("0x" + Samples.HEX),
                Samples.HEX.getBytes(StandardCharsets.UTF_16),
                Vectors.hex(Samples.HEX),
                utf8(KeyFiles.toWif(KEY, Network.MAIN)),
                utf8(KeyFiles.toXprv(extended, Network.MAIN)),
                utf8(MnemonicTest.SENTENCE),
                utf8(Vectors.json("web3-secret-storage/very-light-scrypt.json").toString()),
                utf8(JsonFormsTest.JWK),
                utf8(JsonFormsTest.presale()),
                utf8(OneLineFormsTest.base64(Vectors.hex(Samples.HEX))),
                utf8(OneLineFormsTest.base64(der)),
                utf8(OneLineFormsTest.NSEC),
                utf8("'p2wpkh:" + OneLineFormsTest.WIF + "'"),
                utf8("sh(wpkh([d34db33f/49h]" + OneLineFormsTest.XPRV + "/0/*))"),
                utf8(Vectors.json("bip-0038/vectors.json").at("/0/encrypted").asText()),
                utf8(Vectors.json("bip-0039/vectors.json").at("/japanese/0/1").asText()),
                utf8(LayoutTest.SETTINGS + "export KEY=\"" + Samples.HEX + "\""),
                utf8(LayoutTest.DUMP),
                utf8(LayoutTest.ELECTRUM_CSV),
                utf8(LayoutTest.ELECTRUM_JSON),
                utf8(PlainJsonTest.ACCOUNT),
                utf8(Samples.HEX.replaceAll("(..)", "$1:")),
                utf8(MnemonicTest.SENTENCE.replaceAll("(\\w{4})\\w+", "$1")),
                utf8("{\"descriptors\":[{\"desc\":\"pkh(" + OneLineFormsTest.WIF + ")\"}]}"),
                utf8("{\"PublicKey\":\"" + OneLineFormsTest.base64(PemWriting.x509(KEY.publicKey())) + "\"}"),
                utf8("[\"" + Samples.HEX + "\"," + JsonFormsTest.JWK + "]"),
                der,
                utf8("-----BEGIN PRIVATE KEY-----\n" + Base64.getEncoder().encodeToString(der)
                        + "\n-----END PRIVATE KEY-----"),
                utf8(ENCRYPTED_PEM),
                utf8(KeyFiles.toPublicPem(KEY.publicKey())));
    }
}
