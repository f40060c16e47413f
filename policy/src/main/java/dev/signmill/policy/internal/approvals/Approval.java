package dev.signmill.policy.internal.approvals;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.keystore.KeyRef;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An EIP-191 signature over a request's {@link #text}. It travels as its expiry, a slash, and the signature in hex.
 *
 * @param expires in whole seconds
 */
public record Approval(Instant expires, RecoverableSignature signature) {
    public static final int MAX_PER_REQUEST = 16;

    /** How every approval's text begins. */
    public static final String START = "Signmill approval\n";

    private static final Pattern FORM =
            Pattern.compile("(\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\dZ)/(?:0x)?(\\p{XDigit}{128})(00|01|1[bcBC])");

    /** Empty if it has another form. */
    public static Optional<Approval> parse(String text) {
        Matcher parts = FORM.matcher(text);
        try {
            if (!parts.matches()) {
                return Optional.empty();
            }
            Instant expires = Instant.parse(parts.group(1));
            int parity = Integer.parseInt(parts.group(3), 16) % 27;
            return EcdsaSignature.fromCompact(HexFormat.of().parseHex(parts.group(2)))
                    .map(signature -> new Approval(expires, signature.withRecoveryId(parity)));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    /** What an approver signs. A stored key's name holds no line end, so no two requests that can be signed have one text. */
    public static String text(KeyRef key, String subject, Instant expires) {
        return START + "Key: " + key.name() + "\nPath: " + key.path() + "\nSigns: " + subject + "\nExpires: " + expires;
    }

    /** EIP-191's, of the text. */
    public static byte[] digest(KeyRef key, String subject, Instant expires) {
        String text = text(key, subject, expires);
        int length = text.getBytes(StandardCharsets.UTF_8).length;
        return Keccak.hash(("\031Ethereum Signed Message:\n" + length + text).getBytes(StandardCharsets.UTF_8));
    }

    /** For any other request than the one that was approved, this is an address that nobody has. */
    public Optional<EthereumAddress> signer(KeyRef key, String subject) {
        return Ecdsa.recover(digest(key, subject, expires), signature).map(EthereumAddress::of);
    }

    @Override
    public String toString() {
        return expires + "/" + HexText.prefixed(signature.toCompact())
                + Integer.toHexString(27 + signature.recoveryId());
    }
}
