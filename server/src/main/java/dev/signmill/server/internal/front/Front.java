package dev.signmill.server.internal.front;

import dev.signmill.server.internal.callers.Caller;
import dev.signmill.server.internal.callers.Callers;
import dev.signmill.server.internal.callers.Credentials;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Refused;
import dev.signmill.server.internal.reply.Reply;
import dev.signmill.server.internal.transport.Link;
import dev.signmill.server.internal.transport.Links;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjIntConsumer;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** The one way to every route: past the browser check, as a caller, and within that caller's shares. Thread-safe. */
public final class Front {
    /** Under a flood of requests that hold no share, a connection with more of them unanswered than this is closed. */
    private static final int FEW = 16;

    private final List<Route> routes;
    private final BrowserCheck browsers;
    private final Callers callers;
    private final Links links;
    private final Limits limits;
    private final ObjIntConsumer<String> onReply;
    private final Shares.Rations rations;
    private final Courtesy courtesy;
    private final Set<Exchange> open = ConcurrentHashMap.newKeySet();
    private volatile boolean stopping;

    /** {@code onReply} gets each route's path, or "none", with the status. */
    public Front(
            List<Route> routes,
            BrowserCheck browsers,
            Callers callers,
            Links links,
            Limits limits,
            int workers,
            ObjIntConsumer<String> onReply) {
        this.routes = List.copyOf(routes);
        this.browsers = browsers;
        this.callers = callers;
        this.links = links;
        this.limits = limits;
        this.onReply = onReply;
        rations = new Shares.Rations(limits);
        courtesy = new Courtesy(limits, rations.streams(), workers);
    }

    public Mono<Void> handle(HttpServerRequest request, HttpServerResponse response) {
        Responder responder = new Responder(request, response, limits);
        Exchange exchange = new Exchange(request, responder, limits, courtesy);
        // Before it looks at the flag, so that stopping either waits for it or refuses it.
        open.add(exchange);
        responder.link.requestBegan();
        Mono<Reply> reply;
        try {
            reply = enter(exchange)
                    .onErrorResume(failure -> Mono.just(Refused.from(failure).reply()));
        } catch (RuntimeException | Error e) {
            reply = Mono.just(Refused.from(e).reply());
        }
        if (exchange.admitted == null && responder.link.openRequests() > FEW && open.size() > 2 * limits.requests) {
            responder.link.abort();
        }
        return reply.flatMap(made -> send(exchange, made))
                .doFinally(signal -> responder.afterwards(() -> leave(exchange)));
    }

    private Mono<Reply> enter(Exchange exchange) {
        HttpHeaders headers = exchange.request.requestHeaders();
        browsers.require(exchange.request.version(), headers);
        Route route = find(exchange);
        if (!route.isOpen()) {
            Link link = exchange.responder.link;
            Credentials credentials =
                    new Credentials(headers.getAll(HttpHeaderNames.AUTHORIZATION), link.certificate());
            Caller caller = callers.identify(credentials);
            if (stopping) {
                throw Refused.stopping();
            }
            if (!links.claim(link, caller.name())) {
                throw Refused.overloaded("connections");
            }
            exchange.admitted = new Exchange.Admitted(callers, credentials, caller, new Shares(rations, caller.name()));
        }
        return route.handler().apply(exchange);
    }

    private Route find(Exchange exchange) {
        String path;
        try {
            String uri = exchange.request.uri();
            path = uri.startsWith("/") ? new QueryStringDecoder(uri).path() : exchange.request.fullPath();
        } catch (IllegalArgumentException e) {
            throw Refused.bad("the path has a broken % escape");
        }
        String method = exchange.request.method().name();
        for (Route route : routes) {
            if (route.matches(path)) {
                exchange.route = route;
                if (!route.method().equals(method.equals("HEAD") ? "GET" : method)) {
                    exchange.responder.header(
                            HttpHeaderNames.ALLOW, route.method().equals("GET") ? "GET, HEAD" : route.method());
                    throw new Refused(405, "method_not_allowed", route.path() + " takes " + route.method());
                }
                exchange.parameter = route.parameterAt() < 0 ? "" : path.substring(route.parameterAt());
                return route;
            }
        }
        throw new Refused(404, "not_found", "there is no such route; /openapi.json lists them");
    }

    private Mono<Void> send(Exchange exchange, Reply reply) {
        Route route = exchange.route;
        onReply.accept(route == null ? "none" : route.path(), reply.status);
        return exchange.responder.send(reply, stopping);
    }

    private void leave(Exchange exchange) {
        Exchange.Admitted admitted = exchange.admitted;
        if (admitted != null) {
            admitted.shares().giveBack();
        }
        exchange.responder.link.requestEnded();
        open.remove(exchange);
    }

    /** Ends the requests whose time is up, or whose caller is gone. */
    public void sweep() {
        open.forEach(exchange -> exchange.check(stopping));
    }

    /** From now on it takes no request that needs a caller, and streams take no more lines. */
    public void stop() {
        stopping = true;
        sweep();
    }

    public int openRequests() {
        return open.size();
    }

    public long openStreams() {
        return rations.streams().used();
    }
}
