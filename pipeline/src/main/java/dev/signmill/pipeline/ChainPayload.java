package dev.signmill.pipeline;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Signable;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.internal.bitcoin.signing.PsbtPayload;
import dev.signmill.chains.internal.eip712.TypedDataPayload;
import dev.signmill.chains.internal.ethereum.AuthorizationPayload;
import dev.signmill.chains.internal.ethereum.TransactionReader;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.tron.TronPayload;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.decode.Field;
import dev.signmill.pipeline.internal.decode.Fields;
import dev.signmill.pipeline.internal.decode.Trees;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A payload of the chains module, and the options that fit it. A class apart, so that a digest loads none of that module. */
final class ChainPayload {
    final Payload content;

    private ChainPayload(Payload content) {
        this.content = content;
    }

    static ChainPayload of(Signable signable) {
        return new ChainPayload(Payload.of(signable));
    }

    /** Takes the field, which the line has, and {@code finalize} along with a PSBT. */
    static ChainPayload read(Field field, Fields fields) {
        try {
            if (field == Field.PSBT) {
                Psbt psbt = Psbt.parse(Objects.requireNonNull(fields.text(field)));
                return of(Objects.equals(fields.flag(Field.FINALIZE), true) ? psbt.finalizing() : psbt);
            }
            return new ChainPayload(
                    switch (field) {
                        case ETHEREUM_TRANSACTION -> TransactionReader.read(Trees.take(field, fields));
                        case TYPED_DATA -> TypedDataPayload.read(Trees.take(field, fields));
                        case AUTHORIZATION -> AuthorizationPayload.read(Trees.take(field, fields));
                        case TRON_TRANSACTION -> TronPayload.read(Trees.take(field, fields));
                        default -> throw new IllegalStateException(field + " holds no transaction");
                    });
        } catch (BadPayloadException bad) {
            throw Refusal.bad(String.valueOf(bad.getMessage()));
        }
    }

    /** What a signature is verified or recovered against. */
    byte[] digestToCheck(Scheme scheme) {
        if (!(content instanceof TypedDataPayload typed)) {
            throw Refusal.bad(
                    "a transaction or authorization can only be signed; verify and recover take typedData, a digest or a message");
        }
        requireEcdsa(scheme);
        return typed.digest();
    }

    /** Null stands for an option that was not given. */
    void requireOptionsFit(@Nullable Scheme scheme, @Nullable SignatureFormat format, byte @Nullable [] merkleRoot) {
        if (content instanceof PsbtPayload) {
            Refusal.require(scheme == null, "scheme does not go with psbt: each input's script settles it");
            Refusal.require(format == null, "format does not go with psbt: the signatures go into the PSBT");
            Refusal.require(
                    merkleRoot == null, "merkleRoot does not go with psbt: give it as an input's tap_merkle_root");
            return;
        }
        requireEcdsa(scheme);
        SignRequest.requireOptionsFit(Scheme.ECDSA, format, merkleRoot);
        Refusal.require(
                format == null || !(content instanceof TronPayload),
                "format does not go with tronTransaction: its signature is r, s and a v of 0 or 1");
    }

    private static void requireEcdsa(@Nullable Scheme scheme) {
        Refusal.require(
                scheme == null || scheme == Scheme.ECDSA, "Ethereum and TRON sign by ECDSA only; leave scheme out");
    }
}
