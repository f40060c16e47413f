package dev.signmill.server.internal.ethereum;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.SignRequest;
import dev.signmill.pipeline.SignatureFormat;
import dev.signmill.server.internal.accounts.Accounts;
import dev.signmill.server.internal.front.Exchange;
import dev.signmill.server.internal.reply.Refused;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** The step from these routes to the pipeline. A failed result becomes a {@link Refused}. */
final class Signing {
    private final Accounts accounts;

    Signing(Accounts accounts) {
        this.accounts = accounts;
    }

    /** {@code 0x}, r, s, and v as 27 or 28. */
    Mono<String> signature(Exchange exchange, NonZeroPoint publicKey, Payload payload) {
        return accounts.withPublicKey(exchange.caller(), publicKey, key -> submit(exchange, withV(key, payload)))
                .switchIfEmpty(Mono.defer(() -> miss(exchange, EthereumAddress.of(publicKey), payload)))
                .map(signed -> Hex.prefixed(signed.signature()));
    }

    Mono<String> signature(Exchange exchange, EthereumAddress signer, Payload payload) {
        return sign(exchange, signer, payload, key -> withV(key, payload))
                .map(signed -> Hex.prefixed(signed.signature()));
    }

    Mono<String> transaction(Exchange exchange, EthereumAddress sender, Payload payload) {
        return sign(exchange, sender, payload, key -> Request.sign(key, payload))
                .map(signed -> signed.signedTransaction().orElseThrow());
    }

    private static SignRequest withV(String key, Payload payload) {
        return Request.sign(key, payload).withFormat(SignatureFormat.ETHEREUM);
    }

    private Mono<Result.Signed> sign(
            Exchange exchange, EthereumAddress signer, Payload payload, Function<String, SignRequest> request) {
        return accounts.withAddress(exchange.caller(), signer, key -> submit(exchange, request.apply(key)))
                .switchIfEmpty(Mono.defer(() -> miss(exchange, signer, payload)));
    }

    /** The log and the meters must show the attempt too. No key's name ends in a space, so nothing is signed. */
    private static Mono<Result.Signed> miss(Exchange exchange, EthereumAddress wanted, Payload payload) {
        return exchange.submit(Request.sign(wanted + " ", payload))
                .then(Mono.error(new Refused(ErrorCode.UNKNOWN_KEY, "no key has the address " + wanted)));
    }

    private static Mono<Result.Signed> submit(Exchange exchange, Request request) {
        return exchange.submit(request).map(result -> {
            if (result instanceof Result.Failed failed) {
                throw new Refused(failed.code(), failed.message());
            }
            return (Result.Signed) result;
        });
    }
}
