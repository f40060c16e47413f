package dev.signmill.server;

import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.server.internal.accounts.Accounts;
import dev.signmill.server.internal.accounts.AddressIndex;
import dev.signmill.server.internal.callers.Callers;
import dev.signmill.server.internal.ethereum.Web3SignerRoutes;
import dev.signmill.server.internal.front.BrowserCheck;
import dev.signmill.server.internal.front.Front;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.routes.KeyRoutes;
import dev.signmill.server.internal.routes.Readiness;
import dev.signmill.server.internal.routes.RequestRoutes;
import dev.signmill.server.internal.routes.StatusRoutes;
import dev.signmill.server.internal.threads.Threads;
import dev.signmill.server.internal.tls.ReloadingTls;
import dev.signmill.server.internal.transport.Links;
import dev.signmill.server.internal.transport.Listener;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pipeline over HTTP, for the callers that its policy names; docs/guides/service.md has the routes and the limits.
 * It opens no outbound connection, and its threads do not keep the JVM alive.
 *
 * <p>Thread-safe. Whoever starts it closes it, before its pipeline.
 */
public final class SigningServer implements AutoCloseable {
    final List<Route> routes;

    private final Readiness readiness;
    private final AddressIndex index;
    private final Callers callers;
    private final ServerMeters meters;
    private final Front front;
    private final Listener listener;

    /** A thread for each task, as two of them wait for disks. */
    private final ScheduledExecutorService timer =
            Executors.newScheduledThreadPool(3, Threads.daemons("signmill-http-sweep"));

    private boolean closed;

    SigningServer(SigningServerBuilder settings, @Nullable ReloadingTls tls, List<Route> more) {
        Limits limits = settings.limits;
        KeyStore store = settings.store;
        readiness = new Readiness(settings.pipeline, store);
        index = new AddressIndex(store);
        callers = new Callers(settings.pipeline, settings.everyone);
        meters = new ServerMeters(settings.meters);
        routes = Stream.of(
                        RequestRoutes.routes(),
                        new Web3SignerRoutes(store, new Accounts(store, index, limits), settings.chainId).routes(),
                        new StatusRoutes(readiness, settings.checkpoints).routes(),
                        new KeyRoutes(store).routes(),
                        more)
                .flatMap(List::stream)
                .toList();

        List<String> hosts = new ArrayList<>(settings.hosts);
        hosts.add(settings.address.getHostString());
        Links links = new Links(limits);
        BrowserCheck browsers = new BrowserCheck(hosts, tls == null ? List::of : tls::names);
        front = new Front(
                routes,
                browsers,
                callers,
                links,
                limits,
                settings.pipeline.workers().size(),
                meters::replied);
        listener = new Listener(settings.address, tls, limits, links, front::handle);

        Threads.repeat(timer, limits.sweep, () -> {
            front.sweep();
            links.sweep();
        });
        Threads.repeat(timer, limits.sweep, readiness::lookAtStore);
        if (tls != null) {
            Threads.repeat(timer, limits.sweep.multipliedBy(2), tls::reload);
            meters.gauge(
                    "certificate.seconds.left",
                    () -> Duration.between(Instant.now(), tls.expiry()).toSeconds());
        }
        meters.gauge("connections", links::count);
        meters.gauge("requests.open", front::openRequests);
        meters.gauge("streams", front::openStreams);
        meters.gauge("ready", () -> readiness.isReady() ? 1 : 0);
        var unused = timer.submit(() -> {
            var unusedScan = index.catchUp();
        });
    }

    /**
     * Settings for a server on this pipeline. You close the pipeline and the store, after the server.
     *
     * @param store the one that the pipeline signs with; addresses and public keys are looked up in it
     */
    public static SigningServerBuilder builder(Pipeline pipeline, KeyStore store) {
        return new SigningServerBuilder(pipeline, store);
    }

    /** Where it listens. */
    public InetSocketAddress address() {
        return listener.address();
    }

    /** Whether it can sign: it is not closing, the store can be read, and the guard is neither frozen nor without its log. */
    public boolean isReady() {
        return readiness.isReady();
    }

    /** {@link #close(Duration)} with 20 seconds. */
    @Override
    public void close() {
        close(Duration.ofSeconds(20));
    }

    /**
     * Stops being ready, takes no more requests or lines, and answers what it has taken, for at most this long. Clients
     * that are still sending then get three more seconds to read. An interrupt does not cut this short.
     */
    public synchronized void close(Duration patience) {
        if (closed) {
            return;
        }
        closed = true;
        readiness.stop();
        front.stop();
        Threads.pollUntil(() -> front.openRequests() == 0, patience);
        timer.shutdown();
        listener.close();
        index.close();
        callers.close();
        meters.close();
    }
}
