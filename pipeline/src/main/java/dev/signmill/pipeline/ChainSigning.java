package dev.signmill.pipeline;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignatureNeed;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.Taproot;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.batch.Intent;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The curve work for a transaction's plan, and how its outcomes become a result. */
final class ChainSigning implements Request.Work {
    final Intent intent;

    private final SignRequest request;
    private final @Nullable SignatureFormat format;

    ChainSigning(SignRequest request, ChainPayload payload, @Nullable SignatureFormat format) {
        this.request = request;
        this.format = format;
        intent = new Intent(payload.content);
    }

    /** Throws unless every one of them is allowed, so a PSBT gets all of the key's signatures or none. */
    List<Operation<?>> operations() {
        List<SignatureNeed> needs = intent.plan().needs();
        List<Operation<?>> operations = new ArrayList<>(needs.size());
        for (SignatureNeed need : needs) {
            KeyLease signer = intent.signer(need.path());
            operations.add(
                    switch (need.method()) {
                        case ECDSA -> request.ecdsaSigning(signer.key(Scheme.ECDSA), need.digest());
                        case SCHNORR ->
                            Schnorr.signing(signer.key(Scheme.SCHNORR), need.digest(), request.randomness());
                        case TAPROOT ->
                            Taproot.signing(
                                    signer.key(Scheme.TAPROOT), need.digest(), request.randomness(), need.merkleRoot());
                    });
        }
        return operations;
    }

    /** Given the engine's result for each of the {@link #operations}. */
    Result finish(List<?> outcomes) {
        Answer answer = assemble(outcomes);
        byte[] signature = answer.signature();
        if (signature == null) {
            return new Result.Signed(request, new byte[0], OptionalInt.empty(), answer);
        }
        return new Result.Signed(
                request,
                format == null ? signature : format.encode((RecoverableSignature) outcomes.get(0)),
                OptionalInt.of(answer.recoveryId()),
                answer);
    }

    private Answer assemble(List<?> outcomes) {
        List<Signature> signatures = new ArrayList<>(outcomes.size());
        for (Object made : outcomes) {
            signatures.add(
                    made instanceof RecoverableSignature ecdsa
                            ? Signature.ecdsa(ecdsa)
                            : Signature.schnorr((byte[]) made));
        }
        try {
            return intent.plan().assemble(signatures);
        } catch (BadPayloadException bad) {
            throw Refusal.bad(String.valueOf(bad.getMessage()));
        }
    }
}
