package dev.signmill.server.internal.routes;

import dev.signmill.pipeline.Answers;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.Wire;
import dev.signmill.server.internal.callers.Caller;
import dev.signmill.server.internal.front.Exchange;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.reply.Refused;
import dev.signmill.server.internal.reply.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The wire format: one request, or a stream of lines. */
public final class RequestRoutes {
    private RequestRoutes() {}

    public static List<Route> routes() {
        return List.of(Route.post(
                "/v1/requests",
                exchange -> exchange.requireType(Reply.JSON, Reply.LINES).equals(Reply.JSON)
                        ? one(exchange)
                        : Mono.just(Reply.inParts(Reply.LINES, stream(exchange)))));
    }

    private static Mono<Reply> one(Exchange exchange) {
        Caller caller = exchange.caller();
        return exchange.body()
                .flatMap(body -> caller.decode(body, json -> exchange.submit(Wire.decode(json))))
                .map(RequestRoutes::reply);
    }

    private static Reply reply(Result result) {
        byte[] json = Wire.encode(result);
        byte[] line = Arrays.copyOf(json, json.length + 1);
        line[json.length] = '\n';
        return Reply.json(result instanceof Result.Failed failed ? Refused.statusOf(failed.code()) : 200, line);
    }

    /** If the server ends it, the last line says why. A revoked caller does not even get the answers that are due. */
    private static Flux<byte[]> stream(Exchange exchange) {
        return exchange.answerLines()
                .map(RequestRoutes::bytes)
                .onErrorResume(failure -> Mono.just(Refused.from(failure).line()));
    }

    private static byte[] bytes(Answers answers) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            answers.writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }
}
