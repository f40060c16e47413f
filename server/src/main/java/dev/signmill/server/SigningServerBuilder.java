package dev.signmill.server;

import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.policy.Guard;
import dev.signmill.server.internal.front.BrowserCheck;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.tls.ReloadingTls;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link SigningServer}. Not thread-safe. */
public final class SigningServerBuilder {
    private record TlsFiles(Path certificate, Path key) {}

    final Pipeline pipeline;
    final KeyStore store;
    final List<String> hosts = new ArrayList<>();
    InetSocketAddress address = new InetSocketAddress(NetUtil.LOCALHOST4, 9000);

    @Nullable
    String everyone;

    @Nullable
    BigInteger chainId;

    @Nullable
    Supplier<String> checkpoints;

    @Nullable
    MeterRegistry meters;

    /** For tests to lower. */
    final Limits limits = new Limits();

    private @Nullable TlsFiles tls;
    private @Nullable Path clientCa;
    private boolean plaintext;

    SigningServerBuilder(Pipeline pipeline, KeyStore store) {
        this.pipeline = Objects.requireNonNull(pipeline, "pipeline");
        this.store = Objects.requireNonNull(store, "store");
    }

    /** 127.0.0.1:9000 by default. Port 0 picks a free one. Off loopback it needs {@link #tls} or {@link #plaintext}. */
    public SigningServerBuilder listen(InetSocketAddress address) {
        this.address = Objects.requireNonNull(address, "address");
        return this;
    }

    /** Takes every request as this caller's, with no credentials. On loopback only. Without it, the pipeline needs a policy. */
    public SigningServerBuilder noAuth(String caller) {
        // For the check of its name.
        var unused = pipeline.as(caller);
        everyone = Objects.requireNonNull(caller, "caller");
        return this;
    }

    /** For JSON-RPC: fills in a transaction's missing chain id, and refuses another. */
    public SigningServerBuilder chainId(BigInteger id) {
        if (id.signum() <= 0 || id.bitLength() > 256) {
            throw new IllegalArgumentException("a chain id is at least 1, and has at most 256 bits");
        }
        chainId = id;
        return this;
    }

    /** PEM files, which are reloaded when they change: the certificate followed by its issuers, and its unencrypted key. */
    public SigningServerBuilder tls(Path certificate, Path key) {
        tls = new TlsFiles(Objects.requireNonNull(certificate, "certificate"), Objects.requireNonNull(key, "key"));
        return this;
    }

    /** A PEM file of those who may issue client certificates. With {@link #noAuth}, every client needs one. */
    public SigningServerBuilder clientCa(Path issuers) {
        clientCa = Objects.requireNonNull(issuers, "issuers");
        return this;
    }

    /** Allows plain HTTP off loopback, for a proxy in front. Tokens then cross the network as they are. */
    public SigningServerBuilder plaintext() {
        plaintext = true;
        return this;
    }

    /** Adds a name for the {@code Host} header, beyond IP addresses, localhost, the address's and the certificate's. */
    public SigningServerBuilder allowHost(String name) {
        hosts.add(BrowserCheck.withoutPort(name));
        return this;
    }

    /** The audit log's signed checkpoints, as {@link Guard#checkpoints} gives them, for {@code /v1/checkpoint}. The supplier may block. */
    public SigningServerBuilder checkpoints(Supplier<String> signed) {
        checkpoints = Objects.requireNonNull(signed, "signed");
        return this;
    }

    /** Where to report, under names that start with {@code signmill.http.}. One open server to a registry. */
    public SigningServerBuilder meters(MeterRegistry registry) {
        meters = Objects.requireNonNull(registry, "registry");
        return this;
    }

    /**
     * The server, which is listening.
     *
     * @throws IllegalArgumentException if the settings would let strangers sign or listen in, or a PEM file is not sound
     * @throws java.io.UncheckedIOException if the address cannot be had
     */
    public SigningServer start() {
        return start(List.of());
    }

    /** With more routes, for the benchmarks' baseline. */
    SigningServer start(List<Route> more) {
        require(!address.isUnresolved(), "the address to listen on has an unknown host");
        boolean isLocal = address.getAddress().isLoopbackAddress();
        require(
                everyone != null || pipeline.guard().flatMap(Guard::policy).isPresent(),
                "callers are known by a policy; give the pipeline a guard that has one, or choose noAuth");
        require(everyone == null || isLocal, "noAuth works on loopback only");
        require(isLocal || plaintext || tls != null, "off loopback it needs tls, or plaintext behind a proxy");
        require(!plaintext || tls == null, "tls and plaintext contradict each other");
        require(clientCa == null || tls != null, "clientCa needs tls");
        return new SigningServer(
                this,
                tls == null ? null : new ReloadingTls(tls.certificate(), tls.key(), clientCa, everyone != null),
                more);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
