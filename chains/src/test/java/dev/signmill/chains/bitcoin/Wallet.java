package dev.signmill.chains.bitcoin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignatureNeed;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.Taproot;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.crypto.ChildNumber;
import org.bitcoinj.crypto.DeterministicKey;
import org.bitcoinj.crypto.HDKeyDerivation;

/** Holds a secret, and takes a PSBT through the three steps as the pipeline does. bitcoinj derives the children. */
final class Wallet {
    static final int HARD = Integer.MIN_VALUE;
    static final Wallet ALICE = single(0xa11ce);
    static final Wallet BOB = single(0xb0b);
    static final Wallet CAROL = single(0xca201);

    final SigningKey secret;
    private final SignerKey key;
    private final DeterministicKey extended;
    private final Map<HdPath, SigningKey> children = new HashMap<>();

    Wallet(SigningKey secret, boolean compressed) {
        this.secret = secret;
        key = SignerKey.single(secret.publicKey(), compressed);
        extended = null;
    }

    Wallet(DeterministicKey extended) {
        this.extended = extended;
        secret = SigningKey.fromBytes(extended.getPrivKeyBytes()).orElseThrow();
        key = SignerKey.extended(
                secret.publicKey(),
                extended.getDepth(),
                extended.getChildNumber().i());
    }

    private Wallet(Wallet other, SignerKey key) {
        secret = other.secret;
        extended = other.extended;
        this.key = key;
    }

    Wallet limitedTo(SignatureNeed.Method... methods) {
        return new Wallet(this, key.limitedTo(Set.of(methods)));
    }

    static Wallet single(long secret) {
        return new Wallet(SigningKey.fromHex("%064x".formatted(secret)).orElseThrow(), true);
    }

    static Wallet master(String seed) {
        return new Wallet(
                HDKeyDerivation.createMasterPrivateKey(Sha256Hash.hash(seed.getBytes(StandardCharsets.UTF_8))));
    }

    static void assertRefused(ThrowingCallable action, String path, String cause) {
        assertThatThrownBy(action).isInstanceOfSatisfying(BadPayloadException.class, refusal -> {
            assertThat(refusal.problem()).contains(cause);
            assertThat(refusal.path()).isEqualTo(path);
        });
    }

    /** The extended key at a path, as if its xprv had been imported. */
    Wallet below(int... path) {
        DeterministicKey child = extended;
        for (int step : path) {
            child = HDKeyDerivation.deriveChildKey(child, new ChildNumber(step));
        }
        return new Wallet(child);
    }

    NonZeroPoint point() {
        return secret.publicKey();
    }

    NonZeroPoint at(int... path) {
        return secretAt(HdPath.of(path)).publicKey();
    }

    /** The value of a derivation field. */
    byte[] origin(int... path) {
        ByteWriter out = new ByteWriter(0).int32(Integer.reverseBytes(extended.getFingerprint()));
        Arrays.stream(path).forEach(out::int32);
        return out.toBytes();
    }

    List<HdPath> pathsNeeded(Psbt psbt) {
        return Payload.of(psbt).pathsNeeded(key);
    }

    String xpub() {
        return extended.serializePubB58(BitcoinNetwork.MAINNET);
    }

    Plan plan(Psbt psbt) {
        return plan(Payload.of(psbt));
    }

    Plan plan(Payload payload) {
        return payload.plan(
                key,
                payload.pathsNeeded(key).stream()
                        .map(path -> secretAt(path).publicKey())
                        .toList());
    }

    Plan plan(Draft draft) {
        return plan(draft.psbt());
    }

    Answer sign(Psbt psbt) {
        return sign(psbt, new byte[32]);
    }

    Answer sign(Psbt psbt, byte[] aux) {
        Plan plan = plan(psbt);
        return plan.assemble(
                plan.needs().stream().map(need -> signature(need, aux)).toList());
    }

    Answer finish(Draft draft) {
        return sign(draft.psbt().finalizing());
    }

    Signature signature(SignatureNeed need, byte[] aux) {
        SigningKey signer = secretAt(need.path());
        Engine engine = Engine.scalar();
        return switch (need.method()) {
            case ECDSA -> Signature.ecdsa(engine.run(Ecdsa.signing(signer, need.digest())));
            case SCHNORR -> Signature.schnorr(engine.run(Schnorr.signing(signer, need.digest(), aux)));
            case TAPROOT ->
                Signature.schnorr(engine.run(Taproot.signing(signer, need.digest(), aux, need.merkleRoot())));
        };
    }

    private SigningKey secretAt(HdPath path) {
        return path.length() == 0
                ? secret
                : children.computeIfAbsent(
                        path,
                        unknown -> below(IntStream.range(0, path.length())
                                        .map(path::step)
                                        .toArray())
                                .secret);
    }
}
