package dev.signmill.server;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate authority. All have one name, so that only their signatures tell them apart. */
final class Issuer {
    private static final X500Name NAME = new X500Name("CN=issuer");

    record Issued(X509Certificate certificate, KeyPair keys) {
        String certificatePem() throws IOException {
            return pem(certificate);
        }

        String keyPem() throws IOException {
            return pem(new JcaPKCS8Generator(keys.getPrivate(), null));
        }
    }

    final Issued root;

    Issuer() throws Exception {
        KeyPair keys = newKeys();
        root = make(NAME, keys, keys, Duration.ofDays(1));
    }

    /** For localhost and *.signer.example. With a negative time it has expired. */
    Issued issue(Duration left) throws Exception {
        return issue(newKeys(), left);
    }

    Issued issue(KeyPair keys, Duration left) throws Exception {
        return make(new X500Name("CN=someone"), keys, root.keys(), left);
    }

    private static KeyPair newKeys() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(256);
        return generator.generateKeyPair();
    }

    private static Issued make(X500Name subject, KeyPair keys, KeyPair signer, Duration left) throws Exception {
        Instant now = Instant.now();
        GeneralName[] names = {
            new GeneralName(GeneralName.dNSName, "localhost"), new GeneralName(GeneralName.dNSName, "*.signer.example")
        };
        var certificate = new JcaX509v3CertificateBuilder(
                        NAME,
                        new BigInteger(64, new SecureRandom()),
                        Date.from(now.minus(Duration.ofDays(9))),
                        Date.from(now.plus(left)),
                        subject,
                        keys.getPublic())
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(subject.equals(NAME)))
                .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names))
                .build(new JcaContentSignerBuilder("SHA256withECDSA").build(signer.getPrivate()));
        return new Issued(new JcaX509CertificateConverter().getCertificate(certificate), keys);
    }

    static String pem(Object content) throws IOException {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
            writer.writeObject(content);
        }
        return text.toString();
    }
}
