package dev.signmill.keystore.internal.sealing;

import java.security.GeneralSecurityException;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import org.jspecify.annotations.Nullable;

/**
 * AES-256-GCM under one key. A sealed value is a clear part, a random 12-byte nonce, the ciphertext and a 16-byte tag; the
 * tag covers a context and the clear part too. Thread-safe.
 */
public final class Sealer {
    public static final int KEY_SIZE = 32;
    private static final int NONCE_SIZE = 12;
    private static final int TAG_SIZE = 16;
    public static final int OVERHEAD = NONCE_SIZE + TAG_SIZE;

    private final byte[] key;
    private final Cipher cipher;
    private boolean wiped;

    /** Takes the key over. */
    public Sealer(byte[] key) {
        this.key = key;
        try {
            cipher = Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has AES-GCM", e);
        }
    }

    /** A copy, for the caller to wipe. */
    public synchronized byte[] key() {
        requireKey();
        return key.clone();
    }

    public synchronized byte[] seal(byte[] context, byte[] clear, byte[] secret) {
        byte[] sealed = new byte[clear.length + secret.length + OVERHEAD];
        System.arraycopy(clear, 0, sealed, 0, clear.length);
        System.arraycopy(Secrets.randomBytes(NONCE_SIZE), 0, sealed, clear.length, NONCE_SIZE);
        try {
            start(Cipher.ENCRYPT_MODE, context, sealed, clear.length);
            cipher.doFinal(secret, 0, secret.length, sealed, clear.length + NONCE_SIZE);
            return sealed;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("AES-GCM refused to encrypt", e);
        }
    }

    /** The secret, for the caller to wipe; null if anything fails to authenticate. */
    public synchronized byte @Nullable [] open(byte[] context, byte[] sealed, int clearLength) {
        if (sealed.length < clearLength + OVERHEAD) {
            return null;
        }
        byte[] secret = new byte[sealed.length - clearLength - OVERHEAD];
        try {
            start(Cipher.DECRYPT_MODE, context, sealed, clearLength);
            cipher.doFinal(sealed, clearLength + NONCE_SIZE, secret.length + TAG_SIZE, secret, 0);
            return secret;
        } catch (AEADBadTagException forged) {
            Secrets.wipe(secret);
            return null;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("AES-GCM refused to decrypt", e);
        }
    }

    private void start(int mode, byte[] context, byte[] sealed, int clearLength) throws GeneralSecurityException {
        requireKey();
        cipher.init(
                mode,
                new Secrets.BorrowedKey("AES", key),
                new GCMParameterSpec(8 * TAG_SIZE, sealed, clearLength, NONCE_SIZE));
        cipher.updateAAD(context);
        cipher.updateAAD(sealed, 0, clearLength);
    }

    private void requireKey() {
        if (wiped) {
            throw new IllegalStateException("the store is closed");
        }
    }

    /** Sealing once with the zeroed key makes the cipher drop its key schedule. */
    public synchronized void wipe() {
        if (!wiped) {
            Secrets.wipe(key);
            seal(new byte[0], new byte[0], new byte[0]);
            wiped = true;
        }
    }
}
