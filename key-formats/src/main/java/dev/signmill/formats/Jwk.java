package dev.signmill.formats;

import static dev.signmill.formats.JsonKeys.field;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.formats.ImportedKey.Single;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/** A JSON Web Key on secp256k1 (RFC 8812). */
final class Jwk {
    private Jwk() {}

    /** Whether or not it has the private key too. */
    static NonZeroPoint readPublic(JsonNode file) {
        requireCurve(file);
        return PublicKeys.point(HexFormat.of()
                .parseHex("04%064x%064x"
                        .formatted(new BigInteger(1, number(file, "x")), new BigInteger(1, number(file, "y")))));
    }

    private static void requireCurve(JsonNode file) {
        String kind = field(file, "kty").asText();
        String curve = field(file, "crv").asText();
        // Azure Key Vault has names of its own.
        boolean isOurCurve = curve.matches("(?i)secp256k1|P-256K|K-256");
        boolean isEc = kind.matches("(?i)EC(-HSM)?");
        if (isOurCurve && !isEc) {
            throw KeyFormatException.damaged("its crv is secp256k1, but its kty is not EC");
        } else if (isEc && curve.isEmpty()) {
            throw KeyFormatException.damaged("it has no crv to say which curve it is for");
        } else if (!isOurCurve) {
            String name = curve.isEmpty() ? kind : curve;
            throw KeyFormatException.unsupported(
                    "this JWK is " + (name.matches("[\\w-]{1,16}") ? name : "of another kind")
                            + ", and only secp256k1 keys can be used");
        }
    }

    static Single read(JsonNode file) {
        requireCurve(file);
        if (field(file, "d").isMissingNode()) {
            throw KeyFormatException.publicKey("a JWK of a public key");
        }
        byte[] secret = number(file, "d");
        if (secret.length < 32 && field(file, "x").isMissingNode()) {
            Arrays.fill(secret, (byte) 0);
            throw KeyFormatException.damaged("its d is short of 32 bytes, and it has no x to confirm the key by");
        }
        Single key = Single.of(secret, false);
        try {
            byte[] point = key.key().publicKey().toUncompressed();
            requireCoordinate(file, "x", new BigInteger(1, point, 1, 32));
            requireCoordinate(file, "y", new BigInteger(1, point, 33, 32));
            return key;
        } catch (KeyFormatException e) {
            key.wipe();
            throw e;
        }
    }

    private static void requireCoordinate(JsonNode file, String name, BigInteger actual) {
        if (!field(file, name).isMissingNode() && !new BigInteger(1, number(file, name)).equals(actual)) {
            throw KeyFormatException.damaged("its private key does not give the public key beside it");
        }
    }

    private static byte[] number(JsonNode file, String name) {
        JsonNode node = field(file, name);
        try {
            if (node.isTextual() && node.asText().length() <= 44) {
                return Base64.getUrlDecoder()
                        .decode(node.asText().replace('+', '-').replace('/', '_'));
            }
        } catch (IllegalArgumentException notBase64) {
            // Its message quotes a character.
        }
        throw KeyFormatException.damaged("its " + name + " is not 32 bytes in base64url");
    }
}
