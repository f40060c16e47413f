package dev.signmill.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.formats.ImportedKey.Single;
import dev.signmill.formats.KeyFormatException.Reason;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * An object with a key's text in one field, as libraries print an account and secret managers keep one. Here the name
 * counts: the salt or ciphertext of an unknown wallet's file has a key's shape too.
 */
final class PlainJson {
    private static final Pattern NAME =
            Pattern.compile("(?i)(?:priv(?:ate)?|secret)[_ -]?key|wif|[xn](?:prv|sec)|mnemonic|desc(?:riptor)?");

    private PlainJson() {}

    static ImportedKey read(JsonNode file, Hints hints) {
        List<Map.Entry<String, JsonNode>> found = file.propertyStream()
                .filter(field -> NAME.matcher(field.getKey()).matches() && hasText(field.getValue()))
                .toList();
        if (found.isEmpty()) {
            throw new KeyFormatException(
                    Reason.UNKNOWN_FORM,
                    "this JSON is not an Ethereum V3 key file, a presale wallet or a JWK, and has no field such as privateKey");
        }
        Map.Entry<String, JsonNode> first = found.get(0);
        for (Map.Entry<String, JsonNode> other : found) {
            if (!other.getValue().equals(first.getValue())) {
                throw JsonKeys.twoFields(first.getKey(), other.getKey());
            }
        }
        String text = first.getValue().asText().strip();
        ImportedKey key = new Entry("its field " + first.getKey(), text, false).read(hints);
        try {
            requireAgreement(file, key);
            return key;
        } catch (KeyFormatException e) {
            key.wipe();
            throw e;
        }
    }

    private static void requireAgreement(JsonNode file, ImportedKey key) {
        JsonNode address = JsonKeys.field(file, "address");
        if (key instanceof Single single
                && hasText(address)
                && !Addresses.matches(single.key().publicKey(), address.asText())) {
            throw KeyFormatException.damaged(
                    "the address that it states is not the key's on Ethereum, TRON or Bitcoin");
        }
        if (key instanceof ImportedKey.Seed
                && (hasText(JsonKeys.field(file, "passphrase")) || hasText(JsonKeys.field(file, "password")))) {
            throw KeyFormatException.unsupported("it has a passphrase beside the mnemonic, which would open another"
                    + " wallet; give the words and the passphrase in a file each");
        }
    }

    private static boolean hasText(JsonNode value) {
        return value.isTextual() && !value.asText().isBlank();
    }
}
