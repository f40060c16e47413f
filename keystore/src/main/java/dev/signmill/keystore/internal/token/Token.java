package dev.signmill.keystore.internal.token;

import dev.signmill.keystore.internal.sealing.Secrets;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.InvalidParameterException;
import java.security.Key;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.Provider;
import java.security.Security;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.KeyGenerator;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;

/** One token. The provider also reports failures unchecked, as a {@code ProviderException} or worse. */
public final class Token {
    public static final int NONCE_SIZE = 12;
    public static final int TAG_SIZE = 16;

    private static final String TRANSFORMATION = "AES/GCM/NoPadding";
    private static final Pattern NAME = Pattern.compile("(?m)^\\s*name\\s*=");

    /** Last in the configuration, so that nothing there can make a new key readable. */
    private static final String NEW_KEYS = """

            attributes(generate, CKO_SECRET_KEY, CKK_AES) = {
              CKA_SENSITIVE = true
              CKA_EXTRACTABLE = false
              CKA_ENCRYPT = true
              CKA_DECRYPT = true
              CKA_WRAP = false
              CKA_UNWRAP = false
            }
            """;

    private final Provider provider;
    private final KeyStore objects;

    /** The provider is not installed, so nothing else in the process starts to use the token. */
    public Token(String configuration) throws GeneralSecurityException {
        Provider unconfigured = Security.getProvider("SunPKCS11");
        if (unconfigured == null) {
            throw new GeneralSecurityException("this Java lacks the module jdk.crypto.cryptoki");
        }
        String name = NAME.matcher(configuration).find() ? "" : "name = signmill\n";
        // "--" marks a configuration's own text, in which the \n of C:\nfast would end a line.
        provider = unconfigured.configure("--" + name + configuration.replace(File.separatorChar, '/') + NEW_KEYS);
        if (provider.getService("KeyStore", "PKCS11") == null) {
            throw new GeneralSecurityException("the slot has no token");
        }
        if (provider.getService("Cipher", TRANSFORMATION) == null) {
            throw new GeneralSecurityException("the token does not offer AES-GCM");
        }
        objects = KeyStore.getInstance("PKCS11", provider);
    }

    /** Tries the PIN once. An empty one is not sent, so it costs none of the token's tries. */
    public void logIn(char[] pin) throws GeneralSecurityException, IOException {
        char[] bytes = utf8AsCharacters(pin);
        try {
            objects.load(null, pin.length == 0 ? null : bytes);
        } finally {
            Arrays.fill(bytes, '\0');
        }
    }

    /** A token takes UTF-8, and the provider hands it the low byte of each character. */
    private static char[] utf8AsCharacters(char[] text) {
        ByteBuffer utf8 = ByteBuffer.allocate(3 * text.length);
        if (StandardCharsets.UTF_8
                .newEncoder()
                .encode(CharBuffer.wrap(text), utf8, true)
                .isError()) {
            Secrets.wipe(utf8.array());
            throw new IllegalArgumentException("the PIN is not valid Unicode");
        }
        char[] characters = new char[utf8.position()];
        for (int i = 0; i < characters.length; i++) {
            characters[i] = (char) Byte.toUnsignedInt(utf8.get(i));
        }
        Secrets.wipe(utf8.array());
        return characters;
    }

    public boolean holds(String label) throws KeyStoreException {
        return objects.containsAlias(label);
    }

    /** Only a key that the token keeps is found, never one that would end with this session. */
    public Optional<SecretKey> aesKey(String label) throws GeneralSecurityException {
        Key key = objects.getKey(label, null);
        return key instanceof SecretKey secret && secret.getAlgorithm().equals("AES")
                ? Optional.of(secret)
                : Optional.empty();
    }

    /** Replaces whatever the token {@link #holds} under the label. */
    public void generate(String label) throws GeneralSecurityException {
        KeyGenerator generator = KeyGenerator.getInstance("AES", provider);
        generator.init(256);
        objects.setEntry(label, new KeyStore.SecretKeyEntry(generator.generateKey()), null);
    }

    /** AES-GCM, inside the token. */
    public byte[] crypt(int mode, SecretKey key, byte[] nonce, byte[] associated, byte[] input)
            throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance(TRANSFORMATION, provider);
        cipher.init(mode, key, new GCMParameterSpec(8 * TAG_SIZE, nonce));
        cipher.updateAAD(associated);
        return cipher.doFinal(input);
    }

    /** Whether the configuration could not be parsed. */
    public static boolean isAboutConfiguration(Throwable failure) {
        return failure instanceof InvalidParameterException;
    }

    /** The innermost message, which has the token's own code, such as CKR_PIN_LOCKED. */
    public static String causeOf(Throwable failure) {
        String message = failure.getClass().getSimpleName();
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            message = cause.getMessage() == null ? message : cause.getMessage();
        }
        return message;
    }
}
