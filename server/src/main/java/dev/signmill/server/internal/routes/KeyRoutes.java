package dev.signmill.server.internal.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.formats.Network;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.server.internal.facts.KeyFacts;
import dev.signmill.server.internal.front.Exchange;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Json;
import dev.signmill.server.internal.reply.Refused;
import dev.signmill.server.internal.reply.Reply;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The public facts of the keys that a caller may see, with the fields of {@code key list} and {@code key show}. */
public final class KeyRoutes {
    private static final String USUAL_PAGE = "1000";

    private final KeyStore store;

    public KeyRoutes(KeyStore store) {
        this.store = store;
    }

    public List<Route> routes() {
        return List.of(
                Route.get("/v1/keys", exchange -> exchange.caller().errand(() -> list(exchange))),
                Route.get("/v1/keys/{name}", exchange -> exchange.caller().errand(() -> show(exchange))));
    }

    private Reply list(Exchange exchange) {
        Map<String, String> query = exchange.query("prefix", "after", "limit");
        String asked = query.getOrDefault("limit", USUAL_PAGE);
        int limit = asked.matches("[0-9]{1,9}") ? Integer.parseInt(asked) : 0;
        if (limit < 1 || limit > Limits.KEY_PAGE) {
            throw Refused.bad("limit is 1 to " + Limits.KEY_PAGE);
        }
        List<KeyInfo> keys = store.list(query.getOrDefault("prefix", ""), query.getOrDefault("after", ""))
                .filter(key -> exchange.caller().sees(key.name()))
                .limit(limit + 1L)
                .toList();
        ObjectNode page = Json.object();
        ArrayNode listed = page.putArray("keys");
        keys.stream().limit(limit).map(KeyFacts::brief).map(Json::of).forEach(listed::add);
        if (keys.size() > limit) {
            page.put("next", keys.get(limit - 1).name());
        }
        return Reply.json(200, Json.bytes(page));
    }

    private Reply show(Exchange exchange) {
        Map<String, String> query = exchange.query("path", "network");
        Network network = Stream.of(Network.values())
                .filter(known -> known.toString().equalsIgnoreCase(query.getOrDefault("network", "main")))
                .findFirst()
                .orElseThrow(() -> Refused.bad("network is one of " + List.of(Network.values())));
        KeyRef ref =
                ref(Normalizer.normalize(exchange.parameter(), Normalizer.Form.NFC), query.getOrDefault("path", ""));
        if (!exchange.caller().sees(ref.name())) {
            throw Refused.unknownKey();
        }
        try (KeyLease lease = store.lease(ref)) {
            return Reply.json(200, Json.bytes(Json.of(KeyFacts.full(store, ref, lease, network))));
        }
    }

    private static KeyRef ref(String name, String path) {
        try {
            return path.isEmpty() ? KeyRef.of(name) : KeyRef.of(name, path);
        } catch (IllegalArgumentException e) {
            throw Refused.bad(String.valueOf(e.getMessage()));
        }
    }
}
