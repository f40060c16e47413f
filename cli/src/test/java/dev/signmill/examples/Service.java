package dev.signmill.examples;

import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.policy.Guard;
import dev.signmill.server.SigningServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;

final class Service {
    private Service() {}

    static void serve(KeyStore store, Path policy, Path audit, Path certificate, Path key, CountDownLatch stop)
            throws IOException, InterruptedException {
        // example begins
        try (Guard guard = Guard.builder().policy(policy).audit(audit).open();
                Pipeline pipeline = Pipeline.builder().store(store).guard(guard).build();
                SigningServer server = SigningServer.builder(pipeline, store)
                        .listen(new InetSocketAddress(9000))
                        .tls(certificate, key)
                        .start()) {
            System.out.println("Listening on " + server.address());
            stop.await();
        }
        // example ends
    }
}
