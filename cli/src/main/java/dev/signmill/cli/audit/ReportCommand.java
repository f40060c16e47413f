package dev.signmill.cli.audit;

import dev.signmill.cli.audit.report.ReportPage;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.policy.internal.log.AuditFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "report",
        description = "Writes one HTML page: spending against each limit, refusals by cause, and totals by caller.")
final class ReportCommand extends AuditCommand.OnHistory {
    @Option(
            names = "--output",
            paramLabel = "F",
            description = "A new file, or an earlier report. Default: standard output.")
    private @Nullable Path output;

    @Override
    protected void run() throws IOException {
        Path file = output == null || output.toString().equals("-") ? null : output;
        if (file != null) {
            requireNothingIsLost(file);
        }
        byte[] page = ReportPage.of(AuditFolder.open(folder), history()).getBytes(StandardCharsets.UTF_8);
        if (file == null) {
            Output.writeNow(out -> out.write(page));
            return;
        }
        try {
            Files.write(file, page);
        } catch (IOException e) {
            throw Failure.io("write", file, e);
        }
    }

    /** A slip of the hand could name a key, a policy or the log itself. */
    private static void requireNothingIsLost(Path file) throws IOException {
        if (Files.isRegularFile(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                String start = new String(in.readNBytes(ReportPage.START.length()), StandardCharsets.UTF_8);
                if (!start.equals(ReportPage.START)
                        && (!start.isEmpty() || file.toString().endsWith(".jsonl"))) {
                    throw Failure.refused(file + " is there already, and is no report; choose another name");
                }
            }
        }
    }
}
