package dev.signmill.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersDecoder;
import io.netty.handler.codec.http2.DefaultHttp2HeadersEncoder;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameTypes;
import io.netty.handler.codec.http2.Http2Headers;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** HTTP/2 by hand, on one thread. It keeps to the server's windows, and never renews a stream's own: answers stop at 64 KiB. */
final class RawHttp2Client implements AutoCloseable {
    static final int WINDOW = 65_535;
    private static final int END_STREAM = 1;
    private static final int ACK = 1;
    private static final int END_HEADERS = 4;

    final class Stream {
        final StringBuilder body = new StringBuilder();
        int status;
        boolean ended;
        boolean reset;
        private final int id = 2 * streams.size() + 1;
        private int window = WINDOW;

        /** Waits for room, if there is none. */
        Stream send(String ascii) throws Exception {
            for (int at = 0; at < ascii.length() && !reset; ) {
                until(() -> reset || room() > 0);
                at += sendWhatFits(ascii.substring(at, Math.min(ascii.length(), at + WINDOW)));
            }
            return this;
        }

        int sendWhatFits(String ascii) throws IOException {
            int length = reset ? 0 : Math.min(ascii.length(), room());
            if (length > 0) {
                window -= length;
                connectionWindow -= length;
                write(Http2FrameTypes.DATA, 0, id, ascii.substring(0, length).getBytes(UTF_8));
            }
            return length;
        }

        private int room() {
            return Math.min(16_384, Math.min(window, connectionWindow));
        }

        Stream end() throws IOException {
            write(Http2FrameTypes.DATA, END_STREAM, id, new byte[0]);
            return this;
        }

        void cancel() throws IOException {
            write(Http2FrameTypes.RST_STREAM, 0, id, number(8));
            out.flush();
        }

        RawClient.Response read() throws Exception {
            until(() -> ended || reset);
            return new RawClient.Response(status, Map.of(), body.toString());
        }
    }

    private final Socket socket;
    private final DataInputStream in;
    private final DataOutputStream out;
    private final DefaultHttp2HeadersEncoder encoder = new DefaultHttp2HeadersEncoder();
    private final DefaultHttp2HeadersDecoder decoder = new DefaultHttp2HeadersDecoder();
    private final Map<Integer, Stream> streams = new HashMap<>();
    private int connectionWindow = WINDOW;
    private boolean pinged;

    RawHttp2Client(InetSocketAddress server) throws IOException {
        this(new Socket(server.getAddress(), server.getPort()));
    }

    RawHttp2Client(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(60_000);
        socket.setTcpNoDelay(true);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream(), 1 << 17));
        out.writeBytes("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
        write(Http2FrameTypes.SETTINGS, 0, 0, new byte[0]);
        write(Http2FrameTypes.WINDOW_UPDATE, 0, 0, number(1 << 30));
    }

    /** Like all else, it is sent when the client next waits. */
    Stream post(String token, String type) throws IOException, Http2Exception {
        Http2Headers headers = new DefaultHttp2Headers()
                .method("POST")
                .scheme("http")
                .authority("localhost")
                .path("/v1/requests")
                .set("content-type", type)
                .set("authorization", "Bearer " + token);
        Stream stream = new Stream();
        streams.put(stream.id, stream);
        ByteBuf block = Unpooled.buffer();
        encoder.encodeHeaders(stream.id, headers, block);
        write(Http2FrameTypes.HEADERS, END_HEADERS, stream.id, ByteBufUtil.getBytes(block));
        block.release();
        return stream;
    }

    void sendDataOnNoStream() throws IOException {
        write(Http2FrameTypes.DATA, 0, 0, new byte[1]);
    }

    /** Reads all that the server has sent so far. */
    void ping() throws Exception {
        pinged = false;
        write(Http2FrameTypes.PING, 0, 0, new byte[8]);
        until(() -> pinged);
    }

    void until(BooleanSupplier done) throws Exception {
        while (!done.getAsBoolean()) {
            out.flush();
            readFrame();
        }
    }

    private void readFrame() throws IOException, Http2Exception {
        int lengthAndType = in.readInt();
        int flags = in.readByte();
        int id = in.readInt();
        byte[] payload = in.readNBytes(lengthAndType >>> 8);
        Stream stream = streams.get(id);
        switch ((byte) lengthAndType) {
            case Http2FrameTypes.HEADERS -> {
                CharSequence status = decoder.decodeHeaders(id, Unpooled.wrappedBuffer(payload))
                        .status();
                stream.status = status == null ? stream.status : Integer.parseInt(status.toString());
                stream.ended = (flags & END_STREAM) != 0;
            }
            case Http2FrameTypes.DATA -> {
                stream.body.append(new String(payload, UTF_8));
                stream.ended = (flags & END_STREAM) != 0;
            }
            case Http2FrameTypes.WINDOW_UPDATE -> {
                if (id == 0) {
                    connectionWindow += ByteBuffer.wrap(payload).getInt();
                } else {
                    stream.window += ByteBuffer.wrap(payload).getInt();
                }
            }
            case Http2FrameTypes.SETTINGS -> {
                if (flags != ACK) {
                    write(Http2FrameTypes.SETTINGS, ACK, 0, new byte[0]);
                }
            }
            case Http2FrameTypes.RST_STREAM -> stream.reset = true;
            case Http2FrameTypes.PING -> pinged = true;
            default -> {}
        }
    }

    private void write(byte type, int flags, int stream, byte[] payload) throws IOException {
        out.writeInt((payload.length << 8) | type);
        out.writeByte(flags);
        out.writeInt(stream);
        out.write(payload);
    }

    private static byte[] number(int value) {
        return ByteBuffer.allocate(4).putInt(value).array();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
