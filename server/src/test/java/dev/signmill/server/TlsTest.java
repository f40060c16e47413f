package dev.signmill.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.server.Issuer.Issued;
import dev.signmill.server.internal.callers.Callers;
import dev.signmill.server.internal.callers.Credentials;
import dev.signmill.server.internal.tls.ReloadingTls;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.channel.DefaultChannelPipeline;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.openssl.PKCS8Generator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsTest extends ServerCase {
    private static final Duration DAY = Duration.ofDays(1);

    private Issuer issuer;
    private Path certificate;
    private Path key;
    private Path clientCa;

    @BeforeEach
    void writeFiles() throws Exception {
        issuer = new Issuer();
        certificate = folder.resolve("server.pem");
        key = folder.resolve("server.key");
        clientCa = Files.writeString(folder.resolve("ca.pem"), issuer.root.certificatePem());
        install(issuer.issue(DAY));
    }

    private void install(Issued identity) throws IOException {
        Files.writeString(certificate, identity.certificatePem());
        Files.writeString(key, identity.keyPem());
    }

    private SSLContext context(Issued identity) throws Exception {
        KeyStore own = KeyStore.getInstance("JKS");
        own.load(null, null);
        own.setCertificateEntry("issuer", issuer.root.certificate());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(own);
        if (identity != null) {
            own.setKeyEntry(
                    "own", identity.keys().getPrivate(), new char[0], new Certificate[] {identity.certificate()});
        }
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(own, new char[0]);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }

    private SSLSocket socket(Issued identity) throws Exception {
        return (SSLSocket) context(identity)
                .getSocketFactory()
                .createSocket("127.0.0.1", server.address().getPort());
    }

    private String attempt(Issued identity, String request) throws Exception {
        try (RawClient client = new RawClient(socket(identity))) {
            return outcome(client.send(request).read());
        } catch (IOException e) {
            return "no handshake";
        }
    }

    private static String policyFor(List<Issued> certified) throws Exception {
        StringBuilder policy = new StringBuilder(callers(ALICE));
        for (int i = 0; i < certified.size(); i++) {
            policy.append("  c%d: {certificateSha256: %s}\n"
                    .formatted(i, sha256(certified.get(i).certificate().getEncoded())));
        }
        return policy + "rules: [{name: all, allow: raw, callers: any, keys: [hot]}]";
    }

    @Test
    void aCertificateMustBeOursInDateAndInThePolicy() throws Exception {
        Issued good = issuer.issue(DAY);
        Issued expired = issuer.issue(DAY.negated());
        Issued foreign = new Issuer().issue(DAY);
        server = guarded(policyFor(List.of(good, expired, foreign)))
                .tls(certificate, key)
                .clientCa(clientCa)
                .start();
        String bare = RawClient.post("", line(1));
        assertThat(attempt(good, bare)).isEqualTo("200");
        assertThat(attempt(expired, bare)).isEqualTo("no handshake");
        assertThat(attempt(foreign, bare)).isEqualTo("no handshake");
        assertThat(attempt(issuer.issue(DAY), bare)).isEqualTo("401 unauthenticated");
        assertThat(attempt(null, bare)).isEqualTo("401 unauthenticated");
        assertThat(attempt(null, RawClient.post(ALICE, line(1)))).isEqualTo("200");
        assertThat(attempt(good, RawClient.post("wrong", line(1)))).isEqualTo("401 unauthenticated");
        assertThat(attempt(good, bare.replace("localhost", "a.signer.example"))).isEqualTo("200");
        assertThat(attempt(good, bare.replace("localhost", "a.b.signer.example")))
                .isEqualTo("403 forbidden");
        assertThat(attempt(null, RawClient.head("GET /health", "x".repeat(20_000))))
                .isEqualTo("431 too_large");

        // As on a connection that has outlived its certificate.
        try (Callers callers = new Callers(pipeline, null)) {
            assertThatThrownBy(() -> callers.identify(new Credentials(List.of(), expired.certificate())))
                    .hasMessageContaining("expired");
        }
        try (RawClient kept = new RawClient(socket(good))) {
            assertThat(outcome(kept.send(bare).read())).isEqualTo("200");
            writePolicy(policyFor(List.of()));
            await(() -> kept.send(bare).read().status() == 401);
        }
    }

    @Test
    void http2CarriesRequestsStreamsAndRefusals() throws Exception {
        Issued good = issuer.issue(DAY);
        server = guarded(policyFor(List.of(good)))
                .tls(certificate, key)
                .clientCa(clientCa)
                .start();
        HttpClient client = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .sslContext(context(good))
                .build();
        HttpRequest.Builder request = HttpRequest.newBuilder(
                URI.create("https://localhost:" + server.address().getPort() + "/v1/requests"));
        var text = HttpResponse.BodyHandlers.ofString();

        request.setHeader("Content-Type", LINES)
                .POST(HttpRequest.BodyPublishers.ofString(lines(50) + (" ".repeat(999) + "{}\n").repeat(500)));
        HttpResponse<String> streamed = client.send(request.build(), text);
        assertThat(streamed.version()).isEqualTo(HttpClient.Version.HTTP_2);
        assertThat(streamed.body().lines()).hasSize(550);
        assertAnswers(streamed.body().lines().toList().get(49), 49);

        request.setHeader("Content-Type", JSON).POST(HttpRequest.BodyPublishers.ofString(line(1)));
        assertAnswers(client.send(request.build(), text).body(), 1);
        // With no body: this client may never end one that is answered early.
        request.POST(HttpRequest.BodyPublishers.noBody());
        assertThat(outcome(client.send(
                        request.copy().header("Origin", "https://other.example").build(), text)))
                .isEqualTo("403 forbidden");
        assertThat(outcome(client.send(
                        request.header("Authorization", "Bearer wrong").build(), text)))
                .isEqualTo("401 unauthenticated");
        awaitNothingHeld();
    }

    @Test
    void aBreachOfHttp2EndsItsConnectionAndIsNotLogged() throws Exception {
        List<LogRecord> logged = new CopyOnWriteArrayList<>();
        Logger netty = Logger.getLogger(DefaultChannelPipeline.class.getName());
        netty.setFilter(logged::add);
        try (SigningServer plain = guarded().start()) {
            server = settings.meters(new SimpleMeterRegistry())
                    .tls(certificate, key)
                    .start();
            SSLSocket secure = socket(null);
            SSLParameters offer = secure.getSSLParameters();
            offer.setApplicationProtocols(new String[] {"h2"});
            secure.setSSLParameters(offer);

            for (RawHttp2Client client : List.of(new RawHttp2Client(plain.address()), new RawHttp2Client(secure))) {
                try (client) {
                    client.sendDataOnNoStream();
                    assertThatIOException().isThrownBy(client::ping);
                }
            }
        } finally {
            netty.setFilter(null);
        }

        assertThat(logged).isEmpty();
    }

    private Certificate served(Issued client) throws Exception {
        try (SSLSocket socket = socket(client)) {
            return socket.getSession().getPeerCertificates()[0];
        }
    }

    @Test
    void changedFilesAreServedWithoutARestart() throws Exception {
        server = unguarded()
                .noAuth("local")
                .tls(certificate, key)
                .clientCa(clientCa)
                .start();
        Issued client = issuer.issue(DAY);
        String request = RawClient.post("", line(1));
        assertThat(attempt(null, request)).isEqualTo("no handshake");
        try (RawClient kept = new RawClient(socket(client))) {
            assertThat(outcome(kept.send(request).read())).isEqualTo("200");
            Issued renewed = issuer.issue(Duration.ofDays(90));
            install(renewed);
            await(() -> gauge("http.certificate.seconds.left") > 89 * DAY.toSeconds());
            assertThat(served(client)).isEqualTo(renewed.certificate());
            assertThat(outcome(kept.send(request).read())).isEqualTo("200");
        }
        Issuer next = new Issuer();
        Files.writeString(clientCa, next.root.certificatePem());
        await(() -> attempt(client, request).equals("no handshake"));
        assertThat(attempt(next.issue(DAY), request)).isEqualTo("200");
    }

    @ParameterizedTest
    @CsvSource({"RSA, 2048", "EC, 384", "Ed25519, 255"})
    void eachKindOfKeyThatTheManualNamesIsServed(String algorithm, int bits) throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
        generator.initialize(bits);
        Issued identity = issuer.issue(generator.generateKeyPair(), DAY);
        install(identity);

        server = unguarded().noAuth("local").tls(certificate, key).start();

        assertThat(served(null)).isEqualTo(identity.certificate());
        assertThat(attempt(null, RawClient.post("", line(1)))).isEqualTo("200");
    }

    @Test
    void aKeyOnACurveThatJavaLacksIsNotCalledAnothers() throws Exception {
        var curve = new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, SECObjectIdentifiers.secp256k1);
        var secret = new PrivateKeyInfo(curve, new ECPrivateKey(256, BigInteger.TEN, null));
        Files.writeString(key, Issuer.pem(new PKCS8Generator(secret, null)));

        assertThatThrownBy(() -> new ReloadingTls(certificate, key, null, false))
                .hasMessageContaining("server.key holds a kind of key that Java cannot use");
    }

    @Test
    void unsoundFilesAreRefusedAtTheStartAndLeaveTheOldOnesInUseLater() throws Exception {
        ReloadingTls running = new ReloadingTls(certificate, key, null, false);
        Issued renewed = issuer.issue(Duration.ofDays(90));
        var expiry = running.expiry();
        for (List<String> wrong : List.of(
                List.of(renewed.certificatePem(), "server.key is not the key"),
                List.of(renewed.certificatePem().substring(0, 200), "server.pem is damaged"),
                List.of(renewed.keyPem(), "server.pem holds no certificate"))) {
            Files.writeString(certificate, wrong.get(0));
            assertThatThrownBy(() -> new ReloadingTls(certificate, key, null, false))
                    .hasMessageContaining(wrong.get(1));
            running.reload();
            assertThat(running.expiry()).isEqualTo(expiry);
        }
        install(renewed);
        running.reload();
        assertThat(running.expiry()).isAfter(expiry);
    }
}
