package dev.signmill.server.internal.front;

import dev.signmill.pipeline.Answers;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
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
    private final Courtesy courtesy;

    // While the body is being read.
    private volatile @Nullable Consumer<Refused> stopReading;
    private volatile long waitingSince;

    /** Of a stream. */
    private volatile @Nullable Pace pace;

    Exchange(HttpServerRequest request, Responder responder, Limits limits, Courtesy courtesy) {
        this.request = request;
        this.responder = responder;
        this.limits = limits;
        this.courtesy = courtesy;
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
            all = QueryStringDecoder.builder()
                    .semicolonIsNormalChar(true)
                    .build(request.uri())
                    .parameters();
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

    /** The answers to a body of lines. They fail once the caller is revoked or silent, or the server stops. */
    public Flux<Answers> answerLines() {
        Pace own = courtesy.newPace();
        pace = own;
        return caller().pipeline().processLines(own.slow(lines())).doOnNext(answers -> {
            requireStillKnown();
            own.answered(answers.count());
        });
    }

    private Flux<ByteBuffer> lines() {
        Shares shares = admitted().shares();
        shares.takeStream();
        LineBody body = new LineBody(shares, limits);
        startReading(body::stop);
        responder.expectPauses();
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

    /** To the pipeline, unless the credentials have been revoked while the route waited for something. */
    public Mono<Result> submit(Request wanted) {
        requireStillKnown();
        courtesy.singleCame();
        return caller().submit(wanted, responder.thread());
    }

    /** Throws if the credentials have been revoked since the request began. */
    private void requireStillKnown() {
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
        Pace own = pace;
        boolean streaming = own != null;
        if (own != null) {
            own.recountAfter(limits.recount);
        }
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
            responder.thread().execute(() -> stop.accept(refusal));
        }
    }
}
