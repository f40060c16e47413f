package dev.signmill.server.internal.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.server.internal.front.Exchange;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.reply.Json;
import dev.signmill.server.internal.reply.Refused;
import dev.signmill.server.internal.reply.Reply;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** How the server is, in Signmill's words and in Web3Signer's; what it offers; and where its log stands. */
public final class StatusRoutes {
    private final Readiness readiness;
    private final @Nullable Supplier<String> checkpoints;

    public StatusRoutes(Readiness readiness, @Nullable Supplier<String> checkpoints) {
        this.readiness = readiness;
        this.checkpoints = checkpoints;
    }

    public List<Route> routes() {
        Reply alive = Reply.text(200, "ok\n");
        Reply up = Reply.text(200, "OK");
        Reply description = Reply.json(200, description());
        return List.of(
                Route.open("/health", exchange -> alive),
                Route.open("/ready", exchange -> ready()),
                Route.open("/openapi.json", exchange -> description),
                Route.open("/upcheck", exchange -> up),
                Route.open("/healthcheck", exchange -> health()),
                Route.get("/v1/checkpoint", this::checkpoint));
    }

    private static byte[] description() {
        try (InputStream in = Objects.requireNonNull(StatusRoutes.class.getResourceAsStream("openapi.json"))) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Reply ready() {
        List<String> failing = readiness.checks().entrySet().stream()
                .filter(check -> !check.getValue())
                .map(Map.Entry::getKey)
                .toList();
        return failing.isEmpty()
                ? Reply.text(200, "ready\n")
                : Reply.text(503, "not ready; failing: " + String.join(", ", failing) + "\n");
    }

    private Reply health() {
        Map<String, Boolean> checks = readiness.checks();
        boolean ready = !checks.containsValue(false);
        ObjectNode health = Json.object().put("status", word(ready));
        ArrayNode listed = health.putArray("checks");
        checks.forEach((name, passes) -> listed.addObject().put("id", name).put("status", word(passes)));
        return Reply.json(ready ? 200 : 503, Json.bytes(health.put("outcome", word(ready))));
    }

    private static String word(boolean passes) {
        return passes ? "UP" : "DOWN";
    }

    private Mono<Reply> checkpoint(Exchange exchange) {
        Supplier<String> signed = checkpoints;
        if (signed == null) {
            throw new Refused(404, "not_found", "this server keeps no audit log");
        }
        return exchange.caller().errand(() -> Reply.text(200, signed.get()));
    }
}
