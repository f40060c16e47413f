package dev.signmill.server.internal.limits;

import dev.signmill.pipeline.Wire;
import java.time.Duration;

/** Every limit in docs/guides/service.md. Tests change those that are fields, and the volatile ones while the server runs. */
public final class Limits {
    public static final int BODY_BYTES = Wire.MAX_BYTES;
    public static final int HEADER_BYTES = 16 << 10;
    public static final int REQUEST_LINE_BYTES = 8 << 10;
    public static final int HTTP2_STREAMS = 256;

    /** How many requests a client may cancel on one HTTP/2 connection in {@link #HTTP2_CANCEL_SECONDS}. */
    public static final int HTTP2_CANCELS = 200;

    public static final int HTTP2_CANCEL_SECONDS = 30;
    public static final int PIPELINED = 256;
    public static final int RPC_BATCH = 1_000;
    public static final int KEY_PAGE = 10_000;

    /** Up to this size, a body counts against no ration, and is decoded on the socket's thread. */
    public static final int SMALL_BYTES = 8 << 10;

    /** A longer line gets its answer from the pipeline like any that is too long; at this length it has no end. */
    public long endlessLineBytes = 64 << 20;

    /** Connections that have shown no caller yet. The oldest makes way for a new one. */
    public int strangers = 2_048;

    // Each a Ration, of which one caller gets at most half.
    public int connections = 4_096;
    public int requests = 8_192;
    public int streams = 256;
    public int bufferedBytes = 64 << 20;

    /** For a TLS handshake, for a request's head, and for a body that is not a stream. */
    public volatile Duration sending = Duration.ofSeconds(10);

    /** For the client to take one answer, or one batch of them. */
    public volatile Duration reading = Duration.ofSeconds(30);

    public volatile Duration idleConnection = Duration.ofMinutes(2);
    public volatile Duration idleStream = Duration.ofMinutes(5);

    /** How long a body is still read and dropped after its answer: closing on unread bytes would destroy that answer. */
    public volatile Duration linger = Duration.ofSeconds(3);

    /** How long an address that is not in the index waits for the index to be complete. */
    public Duration indexing = Duration.ofSeconds(30);

    /** How long after a single request streams leave room for the next. */
    public Duration courtesy = Duration.ofSeconds(1);

    /** The unanswered lines of all streams meanwhile, on two workers; each further one adds a batch. */
    public int courteousLines = 128;

    /** How long a slowed stream waits for an answer before it doubts its count. */
    public Duration recount = Duration.ofMillis(250);

    /** How often the times above, the credentials of open streams, the store and the certificates are checked. */
    public Duration sweep = Duration.ofMillis(250);
}
