package dev.signmill.server.internal.ethereum;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.signmill.server.internal.front.Exchange;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Json;
import dev.signmill.server.internal.reply.Refused;
import dev.signmill.server.internal.reply.Reply;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** JSON-RPC 2.0's envelopes and batches. A call without an id would get no answer, so nothing is signed for it. */
final class JsonRpc {
    /** The calls of one batch that are under way at once. */
    private static final int AT_ONCE = 64;

    private final RpcMethods methods;

    JsonRpc(RpcMethods methods) {
        this.methods = methods;
    }

    Mono<Reply> answer(Exchange exchange) {
        return exchange.body().flatMap(body -> exchange.caller().decode(body, json -> answer(exchange, json)));
    }

    private Mono<Reply> answer(Exchange exchange, byte[] body) {
        JsonNode message;
        try {
            message = Json.read(body);
        } catch (Refused unreadable) {
            return Mono.just(failure(NullNode.instance, new RpcError(RpcError.UNREADABLE, unreadable)));
        }
        if (!message.isArray()) {
            return isNotification(message) ? Mono.just(Reply.text(204, "")) : call(exchange, message);
        }
        if (message.isEmpty() || message.size() > Limits.RPC_BATCH) {
            return Mono.just(failure(
                    NullNode.instance,
                    new RpcError(RpcError.INVALID_REQUEST, "a batch holds 1 to " + Limits.RPC_BATCH + " calls")));
        }
        return Flux.fromIterable(message)
                .filter(call -> !isNotification(call))
                .flatMapSequential(call -> call(exchange, call), AT_ONCE, 1)
                .collectList()
                .map(JsonRpc::batch);
    }

    /** The specification has no null params, but clients send them. */
    private static boolean isWellFormed(JsonNode call) {
        return "2.0".equals(call.path("jsonrpc").textValue())
                && call.path("method").isTextual()
                && (!call.hasNonNull("params") || call.path("params").isContainerNode());
    }

    private static boolean isNotification(JsonNode call) {
        return isWellFormed(call) && !call.has("id");
    }

    private Mono<Reply> call(Exchange exchange, JsonNode call) {
        JsonNode given = call.path("id");
        boolean hasId = given.isTextual() || given.isNumber() || given.isNull();
        JsonNode id = hasId ? given : NullNode.instance;
        if (!hasId || !isWellFormed(call)) {
            return Mono.just(
                    failure(
                            id,
                            new RpcError(
                                    RpcError.INVALID_REQUEST,
                                    "a call has \"jsonrpc\":\"2.0\", a method, any params as an array, and a string or a number as its id")));
        }
        String method = call.path("method").textValue();
        if (method.equals("eth_accounts")) {
            return Mono.just(Reply.inParts(Reply.JSON, envelop(id, methods.accounts(exchange.caller()))));
        }
        return Mono.defer(() -> methods.call(exchange, method, call.path("params")))
                .map(result -> Reply.json(200, Json.bytes(envelope(id).set("result", TextNode.valueOf(result)))))
                .onErrorResume(thrown -> Mono.just(failure(id, RpcError.from(thrown))));
    }

    private static ObjectNode envelope(JsonNode id) {
        return Json.object().put("jsonrpc", "2.0").set("id", id);
    }

    private static Flux<byte[]> envelop(JsonNode id, Flux<byte[]> result) {
        byte[] closed = Json.bytes(envelope(id));
        return result.startWith(Arrays.copyOf(closed, closed.length - 1), ascii(",\"result\":"))
                .concatWithValues(ascii("}"));
    }

    private static Reply failure(JsonNode id, RpcError error) {
        return Reply.json(error.status(), Json.bytes(envelope(id).set("error", error.toJson())));
    }

    /** In one piece, except for lists of accounts, which may be long. */
    private static Reply batch(List<Reply> replies) {
        if (replies.isEmpty()) {
            return Reply.text(204, "");
        }
        List<Flux<byte[]>> parts = new ArrayList<>();
        ByteArrayOutputStream piece = new ByteArrayOutputStream();
        char before = '[';
        for (Reply reply : replies) {
            piece.write(before);
            piece.writeBytes(reply.body);
            if (reply.parts != null) {
                parts.add(reply.parts.startWith(piece.toByteArray()));
                piece.reset();
            }
            before = ',';
        }
        piece.write(']');
        return parts.isEmpty()
                ? Reply.json(200, piece.toByteArray())
                : Reply.inParts(Reply.JSON, Flux.concat(parts).concatWithValues(piece.toByteArray()));
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
