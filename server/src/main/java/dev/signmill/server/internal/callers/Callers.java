package dev.signmill.server.internal.callers;

import dev.signmill.pipeline.Pipeline;
import dev.signmill.policy.Guard;
import dev.signmill.policy.Policy;
import dev.signmill.server.internal.reply.Refused;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Tells whose credentials these are, by the policy in force. Nothing is remembered, so a revocation holds at once. */
public final class Callers implements AutoCloseable {
    private final Pipeline pipeline;
    private final @Nullable String everyone;

    /** The policy bounds the names. */
    private final Map<String, Caller> byName = new ConcurrentHashMap<>();

    /** With a name for {@code everyone}, credentials are not looked at. */
    public Callers(Pipeline pipeline, @Nullable String everyone) {
        this.pipeline = pipeline;
        this.everyone = everyone;
    }

    /** Throws a {@link Refused} if they are nobody's. */
    public Caller identify(Credentials credentials) {
        String name = nameOf(credentials).orElseThrow(credentials::refusal);
        return byName.computeIfAbsent(name, known -> new Caller(known, pipeline));
    }

    public boolean stillIdentify(Credentials credentials, Caller caller) {
        return nameOf(credentials).filter(caller.name()::equals).isPresent();
    }

    private Optional<String> nameOf(Credentials credentials) {
        if (everyone != null) {
            return Optional.of(everyone);
        }
        Optional<Policy> policy = pipeline.guard().flatMap(Guard::policy);
        return policy.flatMap(credentials::callerIn);
    }

    @Override
    public void close() {
        byName.values().forEach(Caller::close);
    }
}
