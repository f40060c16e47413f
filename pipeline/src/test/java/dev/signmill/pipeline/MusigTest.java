package dev.signmill.pipeline;

import static dev.signmill.pipeline.Fixture.HOT;
import static dev.signmill.pipeline.Fixture.codeOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Taproot;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.musig.AggregateKey;
import dev.signmill.crypto.musig.MusigSession;
import dev.signmill.crypto.musig.SecretNonce;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.testing.MusigFaults;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** A stored key as one of two signers. */
class MusigTest extends GuardedCase {
    private static final SigningKey OTHER = SigningKey.of(NonZeroScalar.fromUnsignedInt(77));
    private static final byte[] DIGEST = Fixture.digest(5);

    /** After the first round. The stored key is the second signer. */
    private static final class Round {
        final SecretNonce others = SecretNonce.generate(OTHER.publicKey());
        final SecretNonce own;
        final MusigSession session;

        Round(NonZeroPoint stored, UnaryOperator<AggregateKey> tweak) {
            own = SecretNonce.generate(stored);
            AggregateKey key = tweak.apply(AggregateKey.of(List.of(OTHER.publicKey(), stored)));
            session = MusigSession.of(key, List.of(others.publicNonce(), own.publicNonce()), DIGEST);
        }

        Round() {
            this(HOT.publicKey(), key -> key.withTaprootTweak(null));
        }

        SignRequest by(String key) {
            return Request.sign(key, Payload.musig(session, own));
        }

        void completesWith(Result result) {
            assertThat(result).isInstanceOf(Result.Signed.class);
            byte[] whole =
                    session.aggregate(List.of(session.sign(OTHER, others), ((Result.Signed) result).signature()));
            assertThat(Schnorr.verify(session.key().publicKey(), DIGEST, whole)).isTrue();
        }
    }

    @Test
    void aKeyAndAnHdChildSign() throws IOException {
        start(null, settings());
        Round round = new Round();
        round.completesWith(answer(round.by("hot")));

        KeyRef child = KeyRef.of("hd", "m/86'/0'/0'/0/3");
        try (KeyLease lease = store.lease(child)) {
            round = new Round(lease.publicKey(), UnaryOperator.identity());
        }
        round.completesWith(answer(Request.sign(child, Payload.musig(round.session, round.own))));
    }

    @Test
    void aWrongPartialSignatureNeverLeaves() throws Exception {
        start(null, settings());
        Round round = new Round();
        MusigFaults.spoilReads(round.session.key(), 2);
        assertThat(answer(round.by("hot")))
                .isInstanceOfSatisfying(
                        Result.Failed.class, failed -> assertThat(failed.code()).isEqualTo(ErrorCode.INTERNAL));
    }

    @Test
    void ofManyRequestsWithOneNonceOneSigns() throws IOException {
        start(null, settings());
        Round round = new Round();
        List<Result> results = pipeline.processUnordered(Flux.range(0, 600).map(i -> round.by("hot")))
                .collectList()
                .block(Fixture.PATIENCE);
        assertThat(results).filteredOn(Result.Signed.class::isInstance).hasSize(1);
        assertThat(results)
                .filteredOn(result -> codeOf(result) == ErrorCode.BAD_REQUEST)
                .hasSize(599)
                .allMatch(result -> result.toString().contains("nonce is spent"));
    }

    @Test
    void aKeysSchemesAndStateBind() throws IOException {
        for (Scheme scheme : List.of(Scheme.ECDSA, Scheme.TAPROOT)) {
            store.importKey(scheme + " only", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT.withSchemes(Set.of(scheme)));
        }
        start(null, settings());
        Round tweaked = new Round();
        Round plain = new Round(HOT.publicKey(), UnaryOperator.identity());
        for (Request forbidden : List.of(
                tweaked.by("ecdsa only"),
                tweaked.by("schnorr only"),
                plain.by("ecdsa only"),
                plain.by("taproot only"))) {
            assertThat(codeOf(answer(forbidden))).isEqualTo(ErrorCode.NOT_PERMITTED);
        }
        assertThat(codeOf(answer(tweaked.by("off")))).isEqualTo(ErrorCode.KEY_DISABLED);
        tweaked.completesWith(answer(tweaked.by("taproot only")));
        plain.completesWith(answer(plain.by("schnorr only")));
    }

    @Test
    void aFreeTweakIsRefusedAsItCouldSteerTheKey() throws IOException {
        start(null, settings());
        byte[] others = OTHER.publicKey().toBytes();
        byte[] list = Hashing.hash("KeyAgg list", others, HOT.publicKey().toBytes());
        Scalar cancelling = Hashing.scalar("KeyAgg coefficient", list, others)
                .multiply(OTHER.secret())
                .negate();
        Round steered =
                new Round(HOT.publicKey(), key -> key.withPlainTweak(cancelling).withTaprootTweak(null));
        assertThat(steered.session.key().publicKey()).isEqualTo(Taproot.outputKey(HOT.publicKey(), null));

        assertThat(answer(steered.by("schnorr only")).toString()).contains("bad_request", "Taproot tweak alone");
        assertThat(steered.own.isSpent()).isFalse();
    }

    @Test
    void whatDoesNotFitASessionIsABadRequest() throws IOException {
        start(null, settings());
        Round round = new Round();
        SignRequest good = round.by("hot");
        Payload payload = Payload.musig(round.session, round.own);
        for (Request bad : List.of(
                good.withScheme(Scheme.SCHNORR),
                good.withAux(DIGEST),
                good.withMerkleRoot(DIGEST),
                good.withLowR(true),
                good.withFormat(SignatureFormat.DER),
                Request.verify(HOT.publicKey(), payload, new byte[64]).withScheme(Scheme.SCHNORR),
                Request.recover(payload, new byte[65]))) {
            assertThat(codeOf(answer(bad))).isEqualTo(ErrorCode.BAD_REQUEST);
        }
        round.completesWith(answer(good.withScheme(Scheme.TAPROOT)));
        assertThat(answer(new Round().by("hd")).toString()).contains("bad_request", "another key");

        MusigSession vast = MusigSession.ofAggregateNonce(
                round.session.key(), round.own.publicNonce(), new byte[Payload.MAX_BYTES + 1]);
        assertThat(codeOf(answer(Request.sign("hot", Payload.musig(vast, round.own)))))
                .isEqualTo(ErrorCode.TOO_LARGE);
    }

    @Test
    void underAPolicyItIsRawAndRecorded() throws IOException {
        start(HEAD + """
                limits: {once: {requests: 1, per: 24h, keys: [hot]}}
                rules:
                  - {name: joint, allow: raw, callers: [local], keys: [hot]}
                  - {name: pay, allow: transfer, callers: [remote], keys: [hot], asset: btc, to: any, maxAmount: any, maxFee: 1}
                  - {name: say, allow: message, callers: [remote], keys: [hot]}
                """, settings());
        Round round = new Round();
        assertThat(round.by("hot").effects()).extracting(Effect::kind).containsExactly("raw");
        assertThat(codeOf(pipeline.as("remote").submit(round.by("hot")).block(Fixture.PATIENCE)))
                .isEqualTo(ErrorCode.DENIED);
        assertThat(codeOf(answer(round.by("schnorr only")))).isEqualTo(ErrorCode.DENIED);
        round.completesWith(answer(round.by("hot")));
        assertThat(codeOf(answer(new Round().by("hot")))).isEqualTo(ErrorCode.LIMIT_EXCEEDED);

        List<JsonNode> records = recordsIn(audit).stream()
                .filter(record -> record.has("decision"))
                .toList();
        assertThat(records)
                .extracting(record -> record.get("decision").asText())
                .containsExactly("denied", "denied", "signed", "limit_exceeded");
        assertThat(records).allSatisfy(record -> {
            assertThat(record.get("digests").get(0).asText())
                    .isEqualTo(HexFormat.of().formatHex(DIGEST));
            assertThat(record.get("effects").toString()).contains("raw");
        });
    }

    @Test
    void anApprovalBindsTheAggregateKey() throws IOException {
        start(HEAD + """
                approvers: {risk: {address: "%s"}}
                rules:
                  - {name: joint, allow: raw, callers: any, keys: [hot], approvals: {need: 1, of: [risk]}}
                """.formatted(EthereumAddress.of(OTHER.publicKey())), settings());
        Round round = new Round();
        List<String> approvals = approvalOf(round.by("hot"));
        SignRequest alone = Request.sign("hot", Payload.digest(DIGEST)).withScheme(Scheme.TAPROOT);
        for (Request unapproved : List.of(
                round.by("hot"),
                round.by("hot").withApprovals(approvalOf(alone)),
                alone.withApprovals(approvals),
                new Round(HOT.publicKey(), key -> key.withTaprootTweak(DIGEST))
                        .by("hot")
                        .withApprovals(approvals))) {
            assertThat(codeOf(answer(unapproved))).isEqualTo(ErrorCode.APPROVAL_REQUIRED);
        }
        round.completesWith(answer(round.by("hot").withApprovals(approvals)));
    }

    private static List<String> approvalOf(SignRequest request) {
        Instant expires = Instant.ofEpochSecond(Instant.now().getEpochSecond() + 3_600);
        RecoverableSignature signature = Ecdsa.sign(
                OTHER, Hash.EIP191.digest(request.approvalText(expires).getBytes(StandardCharsets.UTF_8)));
        return List.of(expires + "/" + HexFormat.of().formatHex(signature.toCompact()) + "0" + signature.recoveryId());
    }
}
