package dev.signmill.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** HTTP/1.1 by hand, to send what no client would, and to read and write at once. */
final class RawClient implements AutoCloseable {
    record Response(int status, Map<String, String> headers, String body) {}

    private final AtomicLong sent = new AtomicLong();
    private final Socket socket;
    private final InputStream in;
    private final StringBuilder streamed = new StringBuilder();

    RawClient(InetSocketAddress server) throws IOException {
        this(connected(server));
    }

    RawClient(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(60_000);
        socket.setTcpNoDelay(true);
        in = new BufferedInputStream(socket.getInputStream());
    }

    /** Small buffers fill sooner. */
    private static Socket connected(InetSocketAddress server) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(64 << 10);
        socket.setSendBufferSize(64 << 10);
        socket.connect(server);
        return socket;
    }

    static String head(String methodAndPath, String token, String... headers) {
        return methodAndPath + " HTTP/1.1\r\nHost: localhost\r\n"
                + (token.isEmpty() ? "" : "Authorization: Bearer " + token + "\r\n")
                + (headers.length == 0 ? "" : String.join("\r\n", headers) + "\r\n")
                + "\r\n";
    }

    static String post(String token, String json) {
        return head("POST /v1/requests", token, "Content-Type: application/json", "Content-Length: " + json.length())
                + json;
    }

    static String chunk(String text) {
        return Integer.toHexString(text.length()) + "\r\n" + text + "\r\n";
    }

    RawClient send(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(ISO_8859_1));
        sent.addAndGet(text.length());
        return this;
    }

    long sent() {
        return sent.get();
    }

    /** Sends the text until the server closes the connection; done then. */
    CompletableFuture<Void> repeat(String text, long pauseMillis) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        while (true) {
                            send(text);
                            Thread.sleep(pauseMillis);
                        }
                    } catch (IOException | InterruptedException closed) {
                        // As expected.
                    }
                },
                task -> new Thread(task).start());
    }

    /** Sends a stream's head, and reads the response's. */
    Response openStream(String token) throws IOException {
        return send(head(
                        "POST /v1/requests", token, "Content-Type: application/x-ndjson", "Transfer-Encoding: chunked"))
                .read();
    }

    /** Sends a single request's head, and returns once the server has admitted it and is reading its body. */
    RawClient beginPost(String token, int length) throws IOException {
        send(head(
                "POST /v1/requests",
                token,
                "Content-Type: application/json",
                "Content-Length: " + length,
                "Expect: 100-continue"));
        assertThat(read().status()).isEqualTo(100);
        return this;
    }

    /** If it is chunked, its body is left for {@link #nextLine}. */
    Response read() throws IOException {
        int status = Integer.parseInt(line().substring(9, 12));
        Map<String, String> headers = new HashMap<>();
        for (String line = line(); !line.isEmpty(); line = line()) {
            String[] parts = line.split(": ?", 2);
            headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1]);
        }
        byte[] body = in.readNBytes(Integer.parseInt(headers.getOrDefault("content-length", "0")));
        return new Response(status, headers, new String(body, UTF_8));
    }

    /** Null at the stream's proper end. */
    String nextLine() {
        try {
            while (streamed.indexOf("\n") < 0) {
                int length = Integer.parseInt(line(), 16);
                streamed.append(new String(in.readNBytes(length), UTF_8));
                line();
                if (length == 0) {
                    return null;
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String line = streamed.substring(0, streamed.indexOf("\n"));
        streamed.delete(0, line.length() + 1);
        return line;
    }

    /** Waits for the next byte, or the end. */
    boolean isClosedByServer() throws IOException {
        try {
            return in.read() < 0;
        } catch (SocketException reset) {
            return true;
        }
    }

    private String line() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException();
            }
            line.write(c);
        }
        return line.toString(ISO_8859_1).stripTrailing();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
