package dev.signmill.cli.options;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.pipeline.PipelineBuilder;
import dev.signmill.policy.Guard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Names a policy and an audit log, and opens them. Close this after the pipeline. With neither, it loads nothing of them. */
public final class GuardOptions implements AutoCloseable {
    /** As a pattern. Each takes a value. */
    public static final String NAMES = "--(policy|audit|caller)";

    @Option(
            names = "--policy",
            paramLabel = "F",
            order = 40,
            description = "Sign only what this policy allows. It needs --audit.")
    private @Nullable Path policy;

    @Option(
            names = "--audit",
            paramLabel = "DIR",
            order = 41,
            description = "Record each sign request in this log, which 'signmill audit init' makes.")
    private @Nullable Path audit;

    @Option(
            names = "--caller",
            paramLabel = "NAME",
            order = 42,
            description = "Whom the requests are from. Default: local.")
    private @Nullable String caller;

    private int share;
    private @Nullable Guard guard;

    public boolean hasPolicy() {
        return policy != null;
    }

    public boolean hasCaller() {
        return caller != null;
    }

    public String caller() {
        return caller == null ? "local" : caller;
    }

    /** Before it is opened; from text such as {@code 1/3}. */
    public void setShare(String part) {
        if (policy == null) {
            throw Failure.usage("--share needs --policy, whose limits it splits");
        }
        share = parseShare(part);
    }

    public static int parseShare(String part) {
        if (!part.matches("1/[1-9]\\d{0,5}")) {
            throw Failure.usage("--share takes 1/N, where N is the most workers that ever run, such as 1/3");
        }
        return Integer.parseInt(part.substring(2));
    }

    /** Opens it once. Empty if no audit log is named. */
    public Optional<Guard> open() {
        if (audit == null && policy != null) {
            throw Failure.usage("--policy needs --audit DIR, which holds the records and the limits' charges;"
                    + " make one with 'signmill audit init DIR'");
        }
        if (audit != null && guard == null) {
            guard = open(Guard.builder().audit(audit).notices(Terminal::complain));
        }
        return Optional.ofNullable(guard);
    }

    private Guard open(Guard.Builder settings) {
        if (policy != null) {
            settings.policy(policy);
        }
        try {
            return (share == 0 ? settings : settings.share(share)).open();
        } catch (IllegalArgumentException e) {
            throw Failure.usage(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw new Failure(Failure.NO_STORE, String.valueOf(e.getMessage()));
        }
    }

    /** Opens it, and gives it and the caller to a pipeline. */
    public PipelineBuilder applyTo(PipelineBuilder settings) {
        try {
            settings.caller(caller());
        } catch (IllegalArgumentException e) {
            throw Failure.usage("--caller: " + e.getMessage());
        }
        Optional<Guard> opened = open();
        return opened.isPresent() ? settings.guard(opened.get()) : settings;
    }

    /** Signed under the key that the wrapper unseals. Empty if no audit log is named. */
    public Optional<Supplier<String>> checkpoints(KeyWrapper wrapper) {
        try {
            Optional<Guard> opened = open();
            return opened.isPresent() ? Optional.of(opened.get().checkpoints(wrapper)) : Optional.empty();
        } catch (IOException e) {
            throw new Failure(Failure.NO_STORE, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void close() {
        if (guard != null) {
            guard.close();
        }
    }
}
