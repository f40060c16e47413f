package dev.signmill.server.internal.tls;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;

/** A PEM file. Whatever is wrong with it is an {@code IllegalArgumentException} that names it, and shows none of it. */
final class Pem implements AutoCloseable {
    private static final int MAX_BYTES = 1 << 20;

    private final Path file;
    private final byte[] bytes;

    Pem(Path file) {
        this.file = file;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (NoSuchFileException e) {
            throw problem("does not exist");
        } catch (AccessDeniedException e) {
            throw problem("cannot be read: permission denied");
        } catch (IOException e) {
            throw problem("cannot be read: " + e.getMessage());
        }
        if (bytes.length > MAX_BYTES) {
            throw problem("is over 1 MiB, which no PEM file is");
        }
    }

    void addTo(MessageDigest digest) {
        digest.update(bytes);
    }

    /** At least one. */
    List<X509Certificate> certificates() {
        List<X509Certificate> certificates = new ArrayList<>();
        for (Object block : blocks()) {
            if (block instanceof X509CertificateHolder holder) {
                try {
                    certificates.add(new JcaX509CertificateConverter().getCertificate(holder));
                } catch (GeneralSecurityException e) {
                    throw problem("holds a certificate that Java cannot read");
                }
            }
        }
        if (certificates.isEmpty()) {
            throw problem("holds no certificate in PEM");
        }
        return certificates;
    }

    /** In PKCS #8, PKCS #1 or SEC 1. */
    PrivateKey privateKey() {
        for (Object block : blocks()) {
            Object key = block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block;
            if (key instanceof PrivateKeyInfo info) {
                try {
                    return new JcaPEMKeyConverter().getPrivateKey(info);
                } catch (IOException e) {
                    throw unusableKey();
                }
            }
        }
        throw problem("holds no private key in PEM, or an encrypted one; 'openssl pkey' decrypts it");
    }

    private List<Object> blocks() {
        List<Object> blocks = new ArrayList<>();
        String text = new String(bytes, StandardCharsets.UTF_8).replace("\uFEFF", "");
        try (PEMParser parser = new PEMParser(new StringReader(text))) {
            for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
                blocks.add(block);
            }
        } catch (IOException | RuntimeException e) {
            throw problem("is damaged or cut short");
        }
        return blocks;
    }

    IllegalArgumentException unusableKey() {
        return problem("holds a kind of key that Java cannot use; give RSA, P-256, P-384 or Ed25519");
    }

    IllegalArgumentException problem(String what) {
        return new IllegalArgumentException(file + " " + what);
    }

    /** The parser's copies, and the JDK's, cannot be wiped. */
    @Override
    public void close() {
        Arrays.fill(bytes, (byte) 0);
    }
}
