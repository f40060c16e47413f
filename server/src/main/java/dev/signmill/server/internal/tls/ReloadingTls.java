package dev.signmill.server.internal.tls;

import dev.signmill.server.internal.threads.Log;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;

/**
 * Gives each new connection what the files last held, if that was sound. Sessions from before a change cannot be resumed.
 * One thread reloads; any may do the rest.
 */
public final class ReloadingTls extends SslContext {
    private final Path certificate;
    private final Path key;
    private final @Nullable Path clientCa;
    private final ClientAuth clientAuth;
    private volatile Identity current;

    /** Of the files' bytes, as times and sizes miss a link that is turned to another folder. */
    private byte[] fingerprint = {};

    private String problem = "";
    private int looksWithProblem;

    /** Throws {@code IllegalArgumentException} if the files are not sound now. */
    public ReloadingTls(Path certificate, Path key, @Nullable Path clientCa, boolean everyClientNeedsOne) {
        this.certificate = certificate;
        this.key = key;
        this.clientCa = clientCa;
        clientAuth = everyClientNeedsOne ? ClientAuth.REQUIRE : ClientAuth.OPTIONAL;
        current = read(null);
    }

    public void reload() {
        try {
            current = read(current);
            problem = "";
        } catch (IllegalArgumentException e) {
            String why = String.valueOf(e.getMessage());
            looksWithProblem = why.equals(problem) ? Math.min(looksWithProblem + 1, 3) : 1;
            problem = why;
            // The first look may have fallen between two writes.
            if (looksWithProblem == 2) {
                Log.warn("the old certificates stay in use: " + why);
            }
        }
    }

    private Identity read(@Nullable Identity old) {
        try (Pem chain = new Pem(certificate);
                Pem secret = new Pem(key);
                Pem issuers = clientCa == null ? null : new Pem(clientCa)) {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            chain.addTo(digest);
            secret.addTo(digest);
            if (issuers != null) {
                issuers.addTo(digest);
            }
            byte[] seen = digest.digest();
            if (old != null && MessageDigest.isEqual(seen, fingerprint)) {
                return old;
            }
            Identity next = Identity.of(chain, secret, issuers, clientAuth);
            if (next.expiry().isBefore(Instant.now())) {
                Log.warn(certificate + " expired at " + next.expiry() + ", so clients will refuse it; renew it");
            }
            fingerprint = seen;
            return next;
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    /** The DNS names in the certificate, which may start with {@code *.}. */
    public List<String> names() {
        return current.names();
    }

    public Instant expiry() {
        return current.expiry();
    }

    @Override
    public boolean isClient() {
        return false;
    }

    @Override
    public List<String> cipherSuites() {
        return current.context().cipherSuites();
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract.
    public io.netty.handler.ssl.ApplicationProtocolNegotiator applicationProtocolNegotiator() {
        return current.context().applicationProtocolNegotiator();
    }

    @Override
    public SSLEngine newEngine(ByteBufAllocator allocator) {
        return current.context().newEngine(allocator);
    }

    @Override
    public SSLEngine newEngine(ByteBufAllocator allocator, String peerHost, int peerPort) {
        return current.context().newEngine(allocator, peerHost, peerPort);
    }

    @Override
    public SSLSessionContext sessionContext() {
        return current.context().sessionContext();
    }
}
