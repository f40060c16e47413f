package dev.signmill.server.internal.tls;

import io.netty.handler.codec.http2.Http2SecurityUtil;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.handler.ssl.SupportedCipherSuiteFilter;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One reading of the files: the context for handshakes, the certificate's DNS names, and when it expires. */
record Identity(SslContext context, List<String> names, Instant expiry) {
    private static final int DNS_NAME = 2;

    /** Any will do, but Java 17's Ed25519 verifies no signature of nothing. */
    private static final byte MESSAGE = 0;

    static Identity of(Pem certificate, Pem key, @Nullable Pem clientCa, ClientAuth clientAuth) {
        List<X509Certificate> chain = certificate.certificates();
        X509Certificate leaf = chain.get(0);
        PrivateKey secret = key.privateKey();
        requirePair(leaf, secret, key);
        SslContextBuilder builder = SslContextBuilder.forServer(secret, chain)
                .sslProvider(SslProvider.JDK)
                .protocols("TLSv1.3", "TLSv1.2")
                .ciphers(Http2SecurityUtil.CIPHERS, SupportedCipherSuiteFilter.INSTANCE)
                .sessionCacheSize(4_096)
                .applicationProtocolConfig(new ApplicationProtocolConfig(
                        ApplicationProtocolConfig.Protocol.ALPN,
                        ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
                        ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
                        ApplicationProtocolNames.HTTP_2,
                        ApplicationProtocolNames.HTTP_1_1));
        if (clientCa != null) {
            builder.trustManager(clientCa.certificates()).clientAuth(clientAuth);
        }
        try {
            return new Identity(
                    builder.build(), dnsNames(leaf), leaf.getNotAfter().toInstant());
        } catch (SSLException | CertificateException e) {
            throw certificate.problem("cannot be used; put the server's certificate first, and each issuer after it");
        }
    }

    /** A renewal writes two files, and may be read between the two. */
    private static void requirePair(X509Certificate leaf, PrivateKey secret, Pem key) {
        Signature proof;
        byte[] signature;
        try {
            proof = Signature.getInstance(
                    switch (secret.getAlgorithm()) {
                        case "EC", "ECDSA" -> "SHA256withECDSA";
                        case "RSA", "RSASSA-PSS" -> "SHA256withRSA";
                        default -> secret.getAlgorithm();
                    });
            proof.initSign(secret);
            proof.update(MESSAGE);
            signature = proof.sign();
        } catch (GeneralSecurityException e) {
            throw key.unusableKey();
        }
        if (!isBy(leaf, proof, signature)) {
            throw key.problem("is not the key of the first certificate");
        }
    }

    private static boolean isBy(X509Certificate leaf, Signature proof, byte[] signature) {
        try {
            proof.initVerify(leaf.getPublicKey());
            proof.update(MESSAGE);
            return proof.verify(signature);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    private static List<String> dnsNames(X509Certificate leaf) throws CertificateException {
        Collection<List<?>> names = leaf.getSubjectAlternativeNames();
        return names == null
                ? List.of()
                : names.stream()
                        .filter(name -> name.get(0).equals(DNS_NAME))
                        .map(name -> String.valueOf(name.get(1)))
                        .toList();
    }
}
