package dev.signmill.server.internal.ethereum;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Hash;
import dev.signmill.pipeline.Payload;
import dev.signmill.server.internal.accounts.Accounts;
import dev.signmill.server.internal.callers.Caller;
import dev.signmill.server.internal.front.Exchange;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.reply.Json;
import dev.signmill.server.internal.reply.Refused;
import dev.signmill.server.internal.reply.Reply;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** The routes of Web3Signer's Ethereum mode that need a caller. */
public final class Web3SignerRoutes {
    private final KeyStore store;
    private final Accounts accounts;
    private final Signing signing;
    private final JsonRpc rpc;

    public Web3SignerRoutes(KeyStore store, Accounts accounts, @Nullable BigInteger chainId) {
        this.store = store;
        this.accounts = accounts;
        signing = new Signing(accounts);
        rpc = new JsonRpc(new RpcMethods(accounts, chainId));
    }

    public List<Route> routes() {
        return List.of(
                Route.post("/", rpc::answer),
                Route.post("/api/v1/eth1/sign/{publicKey}", this::sign),
                Route.get("/api/v1/eth1/publicKeys", this::publicKeys),
                Route.post("/reload", this::reload));
    }

    private Mono<Reply> sign(Exchange exchange) {
        Caller caller = exchange.caller();
        return exchange.body()
                .flatMap(body -> caller.decode(body, json -> sign(exchange, payload(json))))
                .map(signature -> Reply.text(200, signature));
    }

    private Mono<String> sign(Exchange exchange, Payload payload) {
        return signing.signature(exchange, point(exchange.parameter()).orElseThrow(Refused::unknownKey), payload);
    }

    private static Optional<NonZeroPoint> point(String hex) {
        return Hex.parse(hex)
                .map(bytes -> bytes.length == 64
                        ? ByteBuffer.allocate(65).put((byte) 4).put(bytes).array()
                        : bytes)
                .flatMap(NonZeroPoint::fromBytes);
    }

    private static Payload payload(byte[] body) {
        JsonNode fields = Json.read(body);
        JsonNode data = fields.path("data");
        JsonNode applyHash = fields.path("applyHash");
        if (!data.isTextual()
                || fields.size() != (applyHash.isMissingNode() ? 1 : 2)
                || !(applyHash.isBoolean() || applyHash.isMissingNode() || applyHash.isNull())) {
            throw Refused.bad("send {\"data\":\"0x…\"}, with no other field but \"applyHash\":false for a digest");
        }
        byte[] bytes = Hex.parse(data.textValue())
                .filter(parsed -> !data.textValue().isEmpty())
                .orElseThrow(() -> Refused.bad("data must be hex, with an even number of digits"));
        return applyHash.isBoolean() && !applyHash.booleanValue()
                ? Payload.digest(bytes)
                : Payload.message(bytes, Hash.KECCAK256);
    }

    private Mono<Reply> publicKeys(Exchange exchange) {
        return Mono.just(Reply.inParts(
                Reply.JSON,
                accounts.listed(
                        exchange.caller(), key -> Hex.prefixed(Arrays.copyOfRange(key.toUncompressed(), 1, 65)))));
    }

    /** Keys are followed anyway; this only saves the wait of up to a second. */
    private Mono<Reply> reload(Exchange exchange) {
        return exchange.caller().errand(() -> {
            store.refresh();
            return Reply.text(202, "");
        });
    }
}
