package dev.signmill.cli.serve;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.server.SigningServerBuilder;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the server listens, and how its connections are protected. */
final class ListenOptions {
    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[[^\\]]+]|[^:\\[\\]]+):(\\d{1,5})");

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            order = 1,
            description = "Default: 127.0.0.1:9000. Port 0 picks a free one.")
    private String listen = "127.0.0.1:9000";

    @Option(
            names = "--tls-cert",
            paramLabel = "F",
            order = 4,
            description = "The server's certificate and its issuers, in PEM. Reloaded when it changes.")
    private @Nullable Path certificate;

    @Option(names = "--tls-key", paramLabel = "F", order = 5, description = "Its key, in PEM and not encrypted.")
    private @Nullable Path key;

    @Option(
            names = "--client-ca",
            paramLabel = "F",
            order = 6,
            description = "Who may issue callers' certificates, in PEM.")
    private @Nullable Path clientCa;

    @Option(names = "--plaintext", order = 7, description = "Allow plain HTTP off loopback, for a proxy in front.")
    private boolean plaintext;

    @Option(
            names = "--allow-host",
            paramLabel = "NAME",
            split = ",",
            order = 8,
            description = "A name for the Host header, beyond IP addresses, localhost and the certificate's.")
    private List<String> hosts = new ArrayList<>();

    /** After checking that the options go together, which nobody should learn only after typing a passphrase. */
    InetSocketAddress address(boolean noAuth) {
        Matcher parts = HOST_AND_PORT.matcher(listen);
        require(
                parts.matches() && Integer.parseInt(parts.group(2)) <= 65_535,
                "--listen takes HOST:PORT, such as 127.0.0.1:9000, 0.0.0.0:9000 or [::1]:9000");
        InetSocketAddress address = new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2)));
        require(!address.isUnresolved(), "--listen names a host that is unknown");
        boolean isLocal = address.getAddress().isLoopbackAddress();
        require(isLocal || !noAuth, "--no-auth works on loopback only; elsewhere give --policy and --audit");
        require((certificate == null) == (key == null), "--tls-cert and --tls-key need each other");
        require(clientCa == null || certificate != null, "--client-ca needs --tls-cert and --tls-key");
        require(!plaintext || certificate == null, "--plaintext and --tls-cert contradict each other");
        require(
                isLocal || plaintext || certificate != null,
                "off loopback, give --tls-cert and --tls-key; or --plaintext, if a proxy in front does TLS");
        return address;
    }

    void applyTo(SigningServerBuilder server) {
        if (certificate != null && key != null) {
            server.tls(certificate, key);
        }
        if (clientCa != null) {
            server.clientCa(clientCa);
        }
        if (plaintext) {
            server.plaintext();
        }
        hosts.forEach(server::allowHost);
    }

    String url(int port) {
        return (certificate == null ? "http://" : "https://") + listen.substring(0, listen.lastIndexOf(':') + 1) + port;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw Failure.usage(otherwise);
        }
    }
}
