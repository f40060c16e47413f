package dev.signmill.cli.keys;

import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.Scheme;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The policy of a new key, which cannot be changed later. */
final class PolicyOptions {
    @Option(
            names = "--exportable",
            order = 70,
            description = "Let 'key export' take the secret out. This cannot be changed later.")
    private boolean exportable;

    @Option(
            names = "--schemes",
            split = ",",
            paramLabel = "SCHEME",
            order = 71,
            description = "Sign only with these: ${COMPLETION-CANDIDATES}. Default: all.")
    private @Nullable List<Scheme> schemes;

    KeyPolicy policy() {
        return (schemes == null ? KeyPolicy.DEFAULT : KeyPolicy.DEFAULT.withSchemes(schemes))
                .withExportable(exportable);
    }
}
