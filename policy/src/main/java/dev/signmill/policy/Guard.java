package dev.signmill.policy;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.gate.GateSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A policy and an audit log, in force. A pipeline that is given one signs only what the policy allows, and releases a
 * signature only once its record is on the disk.
 *
 * <pre>{@code
 * try (Guard guard = Guard.builder().policy(file).audit(folder).open();
 *         Pipeline pipeline = Pipeline.builder().store(store).guard(guard).build()) {
 *     // Submit requests here.
 * }
 * }</pre>
 *
 * <p>Thread-safe. It holds the audit folder, as one process can at a time. Close it after its pipelines.
 */
public final class Guard implements AutoCloseable {
    // Guards reads it by name.
    private final Gate gate;

    private Guard(Gate gate) {
        this.gate = gate;
    }

    /** Settings, of which the audit folder is needed. */
    public static Builder builder() {
        return new Builder();
    }

    /** The one in force now; empty if it only records. */
    public Optional<Policy> policy() {
        return Optional.ofNullable(gate.book()).map(Policy::new);
    }

    /** Present while signing is frozen, or the log cannot be written. */
    public Optional<String> whyNotSigning() {
        return gate.whyNotSigning();
    }

    /** Unseals the log's key once, for any number of {@linkplain AuditLog#checkpoint checkpoints}. Each may wait for a sync. */
    public Supplier<String> checkpoints(KeyWrapper wrapper) throws IOException {
        return gate.checkpoints(wrapper);
    }

    /** Lets go of the folder. Nothing is signed through it afterwards. */
    @Override
    public void close() {
        gate.close();
    }

    /** The settings of a {@link Guard}. Not thread-safe. */
    public static final class Builder {
        private final GateSettings settings = new GateSettings();

        private Builder() {}

        /** A file that is followed: a change is seen within a second, and taken whole or refused with a notice. */
        public Builder policy(Path file) {
            settings.policyFile = Objects.requireNonNull(file);
            settings.policy = null;
            return this;
        }

        /** One that never changes. Without any policy, all is allowed, and recorded. */
        public Builder policy(Policy policy) {
            settings.policy = policy.book;
            settings.policyFile = null;
            return this;
        }

        /** A folder that {@link AuditLog#create} has made. */
        public Builder audit(Path folder) {
            settings.audit = folder;
            return this;
        }

        /** For one of so many signers, each with its own folder: it enforces that part of every limit. */
        public Builder share(int signers) {
            if (signers < 1) {
                throw new IllegalArgumentException("a share is of 1 or more signers, not " + signers);
            }
            settings.share = signers;
            return this;
        }

        /** Hears, on any thread, of a changed or refused policy and of a failing log. By default they are logged. */
        public Builder notices(Consumer<String> listener) {
            settings.notices = Objects.requireNonNull(listener);
            return this;
        }

        /**
         * Reads the policy, takes the folder, and mends a torn last line.
         *
         * @throws IllegalArgumentException if the policy has a mistake, or no folder is named
         * @throws IOException if the folder is missing, damaged, or held by another
         */
        public Guard open() throws IOException {
            return new Guard(Gate.open(settings));
        }
    }
}
