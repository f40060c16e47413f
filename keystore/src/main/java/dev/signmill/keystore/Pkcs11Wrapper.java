package dev.signmill.keystore;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.token.Token;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.ProviderException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;

/**
 * Wraps the data key by AES-GCM inside a PKCS #11 token, such as an HSM. Without that token's key, the store and its
 * backups are lost. The token guards the store at rest: signing stays in this process.
 *
 * <p>Thread-safe. It keeps no PIN, and never logs in a second time. A login is the whole process's, and lasts until it
 * ends: a token that is logged in already does not check the PIN again.
 */
public final class Pkcs11Wrapper implements KeyWrapper {
    private static final byte[] MAGIC = "pkcs11v1".getBytes(StandardCharsets.US_ASCII);

    /** The provider writes a label as UTF-8, and reads it back as Latin-1. */
    private static final Pattern LABEL = Pattern.compile("[ -~]{1,255}");

    private final Token token;
    private final SecretKey key;
    private final String label;

    private Pkcs11Wrapper(Token token, SecretKey key, String label) {
        this.token = token;
        this.key = key;
        this.label = label;
    }

    /**
     * Logs in, and finds the AES key that has this label.
     *
     * @param configuration the text of a SunPKCS11 configuration: {@code library = PATH} and {@code slot = NUMBER}, a line
     *     each
     * @param label 1 to 255 characters of printable ASCII
     * @param pin the caller's to wipe; empty for a token that has a keypad, or needs no login
     * @throws StoreException {@code WRONG_PASSPHRASE} if the PIN is refused or there is no such key; {@code IO} if the
     *     token cannot be used
     */
    public static Pkcs11Wrapper open(String configuration, String label, char[] pin) {
        return connect(configuration, label, pin, false);
    }

    /**
     * As {@link #open}, but first has the token make the key: AES-256, which cannot be read or taken out of it.
     *
     * @throws StoreException also {@code ALREADY_EXISTS}, if the label is taken
     */
    public static Pkcs11Wrapper create(String configuration, String label, char[] pin) {
        return connect(configuration, label, pin, true);
    }

    private static Pkcs11Wrapper connect(String configuration, String label, char[] pin, boolean isNew) {
        if (!LABEL.matcher(label).matches()) {
            throw new IllegalArgumentException("a token key's label is 1 to 255 characters of printable ASCII");
        }
        Token token;
        try {
            token = new Token(configuration);
        } catch (GeneralSecurityException | RuntimeException | LinkageError e) {
            throw failure("cannot reach the PKCS #11 token", "check its configuration's library and slot", e);
        }
        logIn(token, pin);
        try {
            if (isNew && token.holds(label)) {
                throw new StoreException(
                        Reason.ALREADY_EXISTS, "the token has a key '" + label + "' already; choose another label");
            }
            if (isNew) {
                token.generate(label);
            }
            SecretKey key = token.aesKey(label)
                    .orElseThrow(() -> new StoreException(
                            Reason.WRONG_PASSPHRASE,
                            "the token has no AES key '" + label + "'; check the label, and the slot"));
            return new Pkcs11Wrapper(token, key, label);
        } catch (GeneralSecurityException | ProviderException e) {
            throw failure(
                    "the token cannot " + (isNew ? "make" : "find") + " the key '" + label + "'",
                    "see to the key with the token's own tools",
                    e);
        }
    }

    private static void logIn(Token token, char[] pin) {
        try {
            token.logIn(pin);
        } catch (GeneralSecurityException | IOException | ProviderException e) {
            String cause = Token.causeOf(e);
            if (cause.contains("CKR_PIN_")) {
                throw new StoreException(
                        Reason.WRONG_PASSPHRASE,
                        "the token refused the PIN (" + cause + "); check it before you try again, as tokens lock");
            }
            throw failure(
                    "cannot log in to the token and list its keys",
                    pin.length == 0 ? "give its PIN" : "check the slot, and that its token is initialized",
                    e);
        }
    }

    /** Unwraps what it made before it returns that: some tokens put a nonce of their own in place of the one given. */
    @Override
    public byte[] wrap(byte[] dataKey, byte[] context) {
        byte[] clear = ByteBuffer.allocate(MAGIC.length + 1 + label.length() + Token.NONCE_SIZE)
                .put(MAGIC)
                .put((byte) label.length())
                .put(label.getBytes(StandardCharsets.US_ASCII))
                .put(Secrets.randomBytes(Token.NONCE_SIZE))
                .array();
        byte[] returned = {};
        try {
            byte[] sealed = crypt(Cipher.ENCRYPT_MODE, context, clear, dataKey);
            returned = crypt(Cipher.DECRYPT_MODE, context, clear, sealed);
            if (!MessageDigest.isEqual(dataKey, returned)) {
                throw new GeneralSecurityException("it decrypts to other bytes");
            }
            return joined(clear, sealed);
        } catch (GeneralSecurityException | ProviderException e) {
            throw failure(
                    "the token's key '" + label + "' fails at AES-GCM",
                    "check that the token is there and that the key may encrypt and decrypt, then start again",
                    e);
        } finally {
            Secrets.wipe(returned);
        }
    }

    @Override
    public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
        if (!isOfThisKind(wrapped)) {
            throw new StoreException(
                    Reason.WRONG_PASSPHRASE,
                    "a passphrase or another key wrapper guards this store, not a PKCS #11 token; open it with that");
        }
        int labelEnd = MAGIC.length + 1 + Byte.toUnsignedInt(wrapped[MAGIC.length]);
        int clearSize = labelEnd + Token.NONCE_SIZE;
        if (wrapped.length < clearSize + Token.TAG_SIZE) {
            return Optional.empty();
        }
        Optional<byte[]> dataKey = tryToOpen(wrapped, clearSize, context).or(() -> {
            // Tokens have no common code for a wrong tag. Only one that works just now is believed, as a refusal is
            // final.
            wrap(new byte[Token.TAG_SIZE], context);
            return tryToOpen(wrapped, clearSize, context);
        });
        String recorded = new String(Arrays.copyOfRange(wrapped, MAGIC.length + 1, labelEnd), StandardCharsets.UTF_8);
        if (dataKey.isEmpty()
                && !recorded.equals(label)
                && LABEL.matcher(recorded).matches()) {
            throw new StoreException(
                    Reason.WRONG_PASSPHRASE,
                    "the token key '" + recorded + "' guards this store, not '" + label + "'; open it with that key");
        }
        return dataKey;
    }

    static boolean isOfThisKind(byte[] wrapped) {
        return wrapped.length > MAGIC.length && Arrays.equals(wrapped, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    private Optional<byte[]> tryToOpen(byte[] wrapped, int clearSize, byte[] context) {
        byte[] sealed = Arrays.copyOfRange(wrapped, clearSize, wrapped.length);
        try {
            return Optional.of(crypt(Cipher.DECRYPT_MODE, context, Arrays.copyOf(wrapped, clearSize), sealed));
        } catch (GeneralSecurityException | ProviderException refused) {
            return Optional.empty();
        }
    }

    /** The clear part ends with the nonce, which the tag covers anyway. */
    private byte[] crypt(int mode, byte[] context, byte[] clear, byte[] input) throws GeneralSecurityException {
        int nonceAt = clear.length - Token.NONCE_SIZE;
        byte[] nonce = Arrays.copyOfRange(clear, nonceAt, clear.length);
        return token.crypt(mode, key, nonce, joined(context, Arrays.copyOf(clear, nonceAt)), input);
    }

    private static byte[] joined(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }

    /** The provider's complaints about a configuration quote it, and a PIN's file may have been given in its place. */
    private static StoreException failure(String what, String mend, Throwable e) {
        return Token.isAboutConfiguration(e)
                ? new StoreException(
                        Reason.IO,
                        "the PKCS #11 configuration is not one that SunPKCS11 reads; it needs the lines"
                                + " 'library = ABSOLUTE-PATH' and 'slot = NUMBER'")
                : new StoreException(Reason.IO, what + " (" + Token.causeOf(e) + "); " + mend, e);
    }

    @Override
    public String toString() {
        return "Pkcs11Wrapper[" + label + "]";
    }
}
