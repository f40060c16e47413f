package dev.signmill.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.formats.KeyFormatException.Reason;
import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1BitString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.x509.Certificate;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;

/** A public key in a file, as OpenSSL and cloud KMSs write it. */
final class PublicKeys {
    private static final Pattern PEM = Pattern.compile("-----BEGIN (?:PUBLIC KEY|CERTIFICATE)-----([^-]*+)-----END");

    private PublicKeys() {}

    static NonZeroPoint read(byte[] content) {
        return PemReading.orDamaged(
                "public key",
                () -> TextFile.decode(content).map(PublicKeys::fromText).orElseGet(() -> fromBinary(content)));
    }

    private static NonZeroPoint fromText(String text) {
        if (text.startsWith("{")) {
            return fromJson(JsonKeys.parse(text));
        }
        List<NonZeroPoint> keys = PEM.matcher(text)
                .results()
                .map(PublicKeys::body)
                .map(PublicKeys::fromBinary)
                .distinct()
                .limit(2)
                .toList();
        if (keys.size() > 1) {
            throw KeyFormatException.ambiguous("its first public key", "its second", "give each its own file");
        } else if (keys.size() == 1) {
            return keys.get(0);
        }
        String bare = KeyLines.unquoted(text).replaceAll("\\s", "");
        if (HexKeys.fits(bare)) {
            return fromBinary(HexFormat.of().parseHex(bare.replaceFirst("^0[xX]", "")));
        } else if (bare.matches("[A-Za-z0-9+/]{44,}+={0,2}")) {
            return fromBinary(Base64.getDecoder().decode(bare));
        }
        throw text.contains("-----BEGIN PUBLIC KEY") ? KeyFormatException.damaged("its PEM is cut short") : unknown();
    }

    private static byte[] body(MatchResult block) {
        return Base64.getDecoder().decode(block.group(1).replaceAll("\\s", ""));
    }

    /** A JWK, or the answer of AWS's, Google's or Azure's KMS. */
    private static NonZeroPoint fromJson(JsonNode file) {
        if (file.has("kty")) {
            return Jwk.readPublic(file);
        }
        List<JsonNode> found = Stream.of("publicKey", "pem", "key")
                .map(name -> JsonKeys.field(file, name))
                .filter(node -> node.isTextual() ? !node.asText().startsWith("{") : node.has("kty"))
                .toList();
        if (found.size() != 1) {
            throw unknown();
        }
        return found.get(0).isTextual() ? fromText(found.get(0).asText()) : Jwk.readPublic(found.get(0));
    }

    private static NonZeroPoint fromBinary(byte[] bytes) {
        if (bytes.length == 33 || bytes.length == 65) {
            return point(bytes);
        } else if (!PemReading.isDer(bytes)) {
            throw unknown();
        }
        return PemReading.orDamaged("DER", () -> fromDer(bytes));
    }

    /** A SubjectPublicKeyInfo ends with its second member, and a certificate with its third; no private key ends so. */
    private static NonZeroPoint fromDer(byte[] der) throws IOException {
        ASN1Sequence sequence = ASN1Sequence.getInstance(ASN1Primitive.fromByteArray(der));
        if (!(sequence.getObjectAt(sequence.size() - 1) instanceof ASN1BitString)) {
            throw unknown();
        }
        return of(
                sequence.size() == 2
                        ? SubjectPublicKeyInfo.getInstance(sequence)
                        : Certificate.getInstance(sequence).getSubjectPublicKeyInfo());
    }

    static NonZeroPoint of(SubjectPublicKeyInfo info) {
        Secp256k1Parameters.require(info.getAlgorithm());
        return point(info.getPublicKeyData().getOctets());
    }

    /** The hybrid form has y, and its parity too. */
    static NonZeroPoint point(byte[] encoding) {
        byte[] plain = encoding.clone();
        if (plain.length == 65 && plain[0] == (6 | (plain[64] & 1))) {
            plain[0] = 4;
        }
        return NonZeroPoint.fromBytes(plain)
                .orElseThrow(() -> KeyFormatException.damaged("its public key is not a point on secp256k1"));
    }

    private static KeyFormatException unknown() {
        return new KeyFormatException(
                Reason.UNKNOWN_FORM,
                "not a known form of public key; these are read: PEM or DER of a public key or certificate, JWK, and 33 or"
                        + " 65 bytes, raw or in hex or base64");
    }
}
