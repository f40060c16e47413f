package dev.signmill.server.internal.routes;

import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.StoreException;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.policy.Guard;
import java.util.LinkedHashMap;
import java.util.Map;

/** Whether the server can sign. Only {@link #lookAtStore} may block. Thread-safe. */
public final class Readiness {
    private final Pipeline pipeline;
    private final KeyStore store;
    private volatile boolean storeIsReadable = true;
    private volatile boolean stopping;

    public Readiness(Pipeline pipeline, KeyStore store) {
        this.pipeline = pipeline;
        this.store = store;
    }

    public void lookAtStore() {
        try {
            var unused = store.size();
            storeIsReadable = true;
        } catch (StoreException | IllegalStateException e) {
            storeIsReadable = false;
        }
    }

    public void stop() {
        stopping = true;
    }

    /** Each check by its name. Anyone may see these, so they give no reasons. */
    public Map<String, Boolean> checks() {
        Map<String, Boolean> checks = new LinkedHashMap<>();
        checks.put("running", !stopping);
        checks.put("store", storeIsReadable);
        checks.put("guard", pipeline.guard().flatMap(Guard::whyNotSigning).isEmpty());
        return checks;
    }

    public boolean isReady() {
        return !checks().containsValue(false);
    }
}
