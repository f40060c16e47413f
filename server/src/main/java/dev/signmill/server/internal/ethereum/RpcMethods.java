package dev.signmill.server.internal.ethereum;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.ethereum.TypedData;
import dev.signmill.pipeline.Hash;
import dev.signmill.pipeline.Payload;
import dev.signmill.server.internal.accounts.Accounts;
import dev.signmill.server.internal.callers.Caller;
import dev.signmill.server.internal.front.Exchange;
import dev.signmill.server.internal.reply.Refused;
import java.math.BigInteger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Turns each method's parameters into a request for the pipeline. What is wrong is thrown, or signalled. */
final class RpcMethods {
    private final Accounts accounts;
    private final Signing signing;
    private final @Nullable BigInteger chainId;

    RpcMethods(Accounts accounts, @Nullable BigInteger chainId) {
        this.accounts = accounts;
        signing = new Signing(accounts);
        this.chainId = chainId;
    }

    Flux<byte[]> accounts(Caller caller) {
        return accounts.listed(
                caller, key -> Hex.prefixed(EthereumAddress.of(key).toBytes()));
    }

    /** Every method but {@code eth_accounts} gives a string. */
    Mono<String> call(Exchange exchange, String method, JsonNode params) {
        return switch (method) {
            case "eth_chainId" -> Mono.just(chainId());
            case "eth_sign" -> {
                require(params, 2, "[address, message]");
                yield sign(exchange, params.path(0), message(params.path(1)));
            }
            case "personal_sign" -> {
                // Some clients always send geth's password.
                boolean noPassword =
                        params.path(2).isNull() || "".equals(params.path(2).textValue());
                require(params, noPassword ? 3 : 2, "[message, address]");
                yield sign(exchange, params.path(1), message(params.path(0)));
            }
            case "eth_signTypedData", "eth_signTypedData_v4" -> {
                require(params, 2, "[address, typed data]");
                JsonNode data = params.path(1);
                String json = data.isTextual() ? data.textValue() : data.toString();
                yield sign(exchange, params.path(0), Payload.of(TypedData.fromJson(json)));
            }
            case "eth_signTransaction" -> {
                require(params, 1, "[transaction]");
                Payload transaction = transaction(params.path(0));
                yield signing.transaction(exchange, address(params.path(0).path("from")), transaction);
            }
            case "eth_sendTransaction" ->
                throw new RpcError(
                        RpcError.NO_SUCH_METHOD,
                        "this signer talks to no node: sign here with eth_signTransaction, and broadcast elsewhere with"
                                + " eth_sendRawTransaction");
            default ->
                throw new RpcError(
                        RpcError.NO_SUCH_METHOD,
                        "this signer has only eth_accounts, eth_chainId, eth_sign, personal_sign, eth_signTypedData,"
                                + " eth_signTypedData_v4 and eth_signTransaction; ask a node for the rest");
        };
    }

    private String chainId() {
        if (chainId == null) {
            throw new RpcError(
                    RpcError.REFUSED, "this server signs for any chain; start it with --chain-id to name one");
        }
        return "0x" + chainId.toString(16);
    }

    private static void require(JsonNode params, int count, String form) {
        if (!params.isArray() || params.size() != count) {
            throw Refused.bad("params must be " + form);
        }
    }

    private Mono<String> sign(Exchange exchange, JsonNode address, Payload payload) {
        return signing.signature(exchange, address(address), payload);
    }

    private static EthereumAddress address(JsonNode address) {
        if (!address.isTextual()) {
            throw Refused.bad("give the signer's address as a string; in a transaction, as from");
        }
        return EthereumAddress.parse(address.textValue());
    }

    private static Payload message(JsonNode message) {
        if (!message.isTextual()) {
            throw Refused.bad("give the message as a string: 0x and hex, or else text");
        }
        String text = message.textValue();
        if (!text.startsWith("0x")) {
            return Payload.text(text, Hash.EIP191);
        }
        byte[] bytes = Hex.parse(text)
                .orElseThrow(() -> Refused.bad("a message that starts with 0x needs an even number of hex digits"));
        return Payload.message(bytes, Hash.EIP191);
    }

    private Payload transaction(JsonNode given) {
        if (!(given instanceof ObjectNode fields)) {
            throw Refused.bad("give the transaction as an object");
        }
        if (chainId != null && !fields.hasNonNull("chainId")) {
            fields.put("chainId", chainId);
        } else if (chainId != null && !quantity(fields.path("chainId")).equals(Optional.of(chainId))) {
            throw Refused.bad("chainId must be " + chainId + ", the only chain that this server signs for");
        }
        // JSON-RPC has no other way to ask for a deployment.
        if (isEmpty(fields.path("to"))
                && !fields.has("create")
                && !(isEmpty(fields.path("data")) && isEmpty(fields.path("input")))) {
            fields.put("create", true);
        }
        return Payload.of(EthereumTransaction.fromJson(fields.toString()));
    }

    private static boolean isEmpty(JsonNode value) {
        return value.isMissingNode()
                || value.isNull()
                || "".equals(value.textValue())
                || "0x".equals(value.textValue());
    }

    private static Optional<BigInteger> quantity(JsonNode value) {
        String text = value.isTextual() ? value.textValue() : value.toString();
        if (text.matches("0[xX][0-9a-fA-F]{1,80}")) {
            return Optional.of(new BigInteger(text.substring(2), 16));
        }
        return text.matches("[0-9]{1,80}") ? Optional.of(new BigInteger(text)) : Optional.empty();
    }
}
