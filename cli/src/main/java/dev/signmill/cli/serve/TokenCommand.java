package dev.signmill.cli.serve;

import dev.signmill.cli.input.SmallFile;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.pipeline.Hash;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "token",
        description = {
            "Makes a token for a caller of 'signmill serve'.",
            "Prints the token, and on a second line its entry for the policy's callers."
        })
public final class TokenCommand implements Runnable {
    /** So that a scanner for secrets can know one. */
    private static final String PREFIX = "signmill_";

    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The caller's name. Default: caller.")
    private String name = "caller";

    @Option(
            names = "--certificate",
            paramLabel = "F",
            description = "Make no token, and print the entry for this client certificate.")
    private @Nullable Path certificate;

    @Override
    public void run() {
        if (!name.matches("\\w[\\w.-]{0,63}")) {
            throw Failure.usage("a caller's name is up to 64 letters, digits, dots, hyphens and underscores");
        }
        if (certificate != null) {
            printEntry("certificateSha256", der(certificate));
            return;
        }
        byte[] random = new byte[32];
        new SecureRandom().nextBytes(random);
        String token = PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(random);
        Output.line(token);
        printEntry("tokenSha256", token.getBytes(StandardCharsets.US_ASCII));
        Output.flush();
        Terminal.say(
                "Give the first line to the caller; it is kept nowhere. Put the second under the policy's callers.");
    }

    private void printEntry(String field, byte[] credential) {
        Output.line(
                "  " + name + ": {" + field + ": " + HexFormat.of().formatHex(Hash.SHA256.digest(credential)) + "}");
    }

    private static byte[] der(Path file) {
        byte[] bytes = SmallFile.read(file, 1 << 20, ", which no certificate is");
        try {
            return CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(bytes))
                    .getEncoded();
        } catch (CertificateException e) {
            throw Failure.refused(file + " does not start with a certificate in PEM or DER");
        }
    }
}
