package dev.signmill.server.internal.front;

import dev.signmill.server.internal.callers.Caller;
import dev.signmill.server.internal.callers.Callers;
import dev.signmill.server.internal.callers.Credentials;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Refused;
import dev.signmill.server.internal.reply.Reply;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;

/** One request, as its route sees it. Each method throws a {@link Refused}, or signals one, for what is wrong with it. */
public final class Exchange {
    /** A request's caller, and what it holds. */
    record Admitted(Callers callers, Credentials credentials, Caller caller, Shares shares) {}

    final HttpServerRequest request;
    final Responder responder;

    /** Null until it has been found. */
    @Nullable
    Route route;

    String parameter = "";

    /** Null on a route that needs no caller. */
    volatile @Nullable Admitted admitted;

    private final Limits limits;

    // While the body is being read.
    private volatile @Nullable Consumer<Refused> stopReading;
    private volatile long waitingSince;
    private volatile boolean streaming;

    Exchange(HttpServerRequest request, Responder responder, Limits limits) {
        this.request = request;
        this.responder = responder;
        this.limits = limits;
    }

    public Caller caller() {
        return admitted().caller();
    }

    /** What stands for the route's {@code {parameter}}, decoded. */
    public String parameter() {
        return parameter;
    }

    /** The query's values, of which there may be one for each of these names and no other. */
    public Map<String, String> query(String... names) {
        Map<String, List<String>> all;
        try {
            all = new QueryStringDecoder(request.uri()).parameters();
        } catch (IllegalArgumentException e) {
            throw Refused.bad("the query has a broken % escape");
        }
        Map<String, String> values = new HashMap<>();
        all.forEach((name, given) -> {
            if (given.size() != 1 || !List.of(names).contains(name)) {
                throw Refused.bad("the query takes " + String.join(", ", names) + ", each at most once");
            }
            values.put(name, given.get(0));
        });
        return values;
    }

    /** Which of these the body is. A web page cannot send them to another site without asking first. */
    public String requireType(String... types) {
        HttpHeaders headers = request.requestHeaders();
        String header = headers.get(HttpHeaderNames.CONTENT_TYPE, "");
        int end = header.indexOf(';');
        String type = (end < 0 ? header : header.substring(0, end)).strip().toLowerCase(Locale.ROOT);
        if (!List.of(types).contains(type)
                || !headers.get(HttpHeaderNames.CONTENT_ENCODING, "identity").equalsIgnoreCase("identity")) {
            throw new Refused(
                    415,
                    "unsupported_media_type",
                    "send 'Content-Type: " + String.join("' or '", types) + "', with no Content-Encoding");
        }
        return type;
    }

    /** All of a JSON body. */
    public Mono<byte[]> body() {
        var unused = requireType(Reply.JSON);
        if (Responder.declaredLength(request) > Limits.BODY_BYTES) {
            throw Body.tooLarge();
        }
        return Body.read(request, admitted().shares(), this::startReading).doOnNext(whole -> {
            stopReading = null;
            responder.bodyEnded();
            requireStillKnown();
        });
    }

    /** A body of lines, which fails once its caller is revoked or silent, or the server stops. */
    public Flux<ByteBuffer> lines() {
        Shares shares = admitted().shares();
        shares.takeStream();
        LineBody body = new LineBody(shares, limits);
        streaming = true;
        startReading(body::stop);
        responder.inviteBody();
        return body.read(request, () -> {
                    waitingSince = System.nanoTime();
                    requireStillKnown();
                })
                .doOnComplete(() -> {
                    stopReading = null;
                    responder.bodyEnded();
                });
    }

    /** Throws if the credentials have been revoked since the request began. */
    public void requireStillKnown() {
        Admitted known = admitted();
        if (!known.callers().stillIdentify(known.credentials(), known.caller())) {
            throw known.credentials().refusal();
        }
    }

    private Admitted admitted() {
        return Objects.requireNonNull(admitted, "an open route has no caller");
    }

    private void startReading(Consumer<Refused> stop) {
        waitingSince = System.nanoTime();
        stopReading = stop;
    }

    /** From the sweep. */
    void check(boolean stopping) {
        responder.check();
        Consumer<Refused> stop = stopReading;
        if (stop == null) {
            return;
        }
        Duration allowed = streaming ? limits.idleStream : limits.sending;
        try {
            requireStillKnown();
            if (stopping && streaming) {
                throw Refused.stopping();
            }
            if (System.nanoTime() - waitingSince > allowed.toNanos()) {
                throw Refused.timeout(
                        streaming
                                ? "nothing came for " + allowed.toSeconds() + " s; a blank line keeps a stream open"
                                : "the body took more than " + allowed.toSeconds() + " s");
            }
        } catch (Refused refusal) {
            stopReading = null;
            responder.onOwnThread(() -> stop.accept(refusal));
        }
    }
}
