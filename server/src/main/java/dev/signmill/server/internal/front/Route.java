package dev.signmill.server.internal.front;

import dev.signmill.server.internal.reply.Reply;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/**
 * A method and a path, which may end in one {@code {parameter}}.
 *
 * @param isOpen whether it needs no caller
 * @param handler runs on a socket's thread, so it must not block; it may throw a {@code Refused}
 */
public record Route(String method, String path, boolean isOpen, Function<Exchange, Mono<Reply>> handler) {
    public static Route open(String path, Function<Exchange, Reply> handler) {
        return new Route("GET", path, true, exchange -> Mono.just(handler.apply(exchange)));
    }

    public static Route get(String path, Function<Exchange, Mono<Reply>> handler) {
        return new Route("GET", path, false, handler);
    }

    public static Route post(String path, Function<Exchange, Mono<Reply>> handler) {
        return new Route("POST", path, false, handler);
    }

    boolean matches(String requested) {
        int parameter = parameterAt();
        return parameter < 0
                ? path.equals(requested)
                : requested.length() > parameter && requested.regionMatches(0, path, 0, parameter);
    }

    /** −1 if it has none. */
    int parameterAt() {
        return path.indexOf('{');
    }
}
