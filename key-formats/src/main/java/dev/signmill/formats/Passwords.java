package dev.signmill.formats;

import dev.signmill.formats.KeyFormatException.Reason;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A password, and the other ways in which the tool that wrote a file may have composed its accents. */
final class Passwords {
    private final byte @Nullable [] typed;

    Passwords(byte @Nullable [] typed) {
        this.typed = typed;
    }

    /** Tries the bytes as typed, then NFKC, then NFKD. */
    <T> T unlock(Function<byte[], Optional<T>> attempt) {
        return unlock(List.of(Normalizer.Form.NFKC, Normalizer.Form.NFKD), attempt);
    }

    /** Tries the bytes as typed, and then in each of the forms. */
    <T> T unlock(List<Normalizer.Form> forms, Function<byte[], Optional<T>> attempt) {
        if (typed == null) {
            throw new KeyFormatException(Reason.PASSWORD_NEEDED, "it is encrypted, and needs its password");
        }
        List<byte[]> tried = new ArrayList<>();
        tried.add(typed.clone());
        try {
            Optional<T> opened = attempt.apply(tried.get(0));
            for (Normalizer.Form form : forms) {
                if (opened.isEmpty()) {
                    byte[] variant = normalized(typed, form);
                    opened = tried.stream().anyMatch(old -> Arrays.equals(old, variant))
                            ? opened
                            : attempt.apply(variant);
                    tried.add(variant);
                }
            }
            return opened.orElseThrow(() -> new KeyFormatException(Reason.WRONG_PASSWORD, "wrong password"));
        } finally {
            tried.forEach(bytes -> Arrays.fill(bytes, (byte) 0));
        }
    }

    /** Any passphrase opens a mnemonic, each to another wallet; none means the empty one. */
    byte[] forMnemonic() {
        return typed == null ? new byte[0] : typed;
    }

    static byte[] normalized(byte[] utf8, Normalizer.Form form) {
        return Normalizer.normalize(new String(utf8, StandardCharsets.UTF_8), form)
                .getBytes(StandardCharsets.UTF_8);
    }
}
