package dev.signmill.cli.policy;

import dev.signmill.cli.terminal.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A policy and an audit log, named by the options that a signer takes, or bare: a folder is the log, and a file the policy. */
final class Places {
    @Parameters(
            paramLabel = "FILE|DIR",
            arity = "0..2",
            description = "The same as --policy for a file, and --audit for a folder.")
    private List<Path> bare = new ArrayList<>();

    @Option(names = "--policy", paramLabel = "F", description = "The policy.")
    private @Nullable Path policy;

    @Option(names = "--audit", paramLabel = "DIR", description = "The signer's audit log.")
    private @Nullable Path audit;

    Path policy() {
        return Optional.ofNullable(policy)
                .or(() -> bare.stream().filter(path -> !Files.isDirectory(path)).findFirst())
                .orElseThrow(() -> Failure.usage("no policy is named; give --policy F"));
    }

    Path audit() {
        return Optional.ofNullable(audit)
                .or(() -> bare.stream().filter(Files::isDirectory).findFirst())
                .orElseThrow(() -> Failure.usage("no audit log is named, or its folder is missing; give --audit DIR"));
    }
}
