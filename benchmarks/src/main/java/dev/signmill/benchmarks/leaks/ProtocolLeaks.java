package dev.signmill.benchmarks.leaks;

import dev.signmill.benchmarks.leaks.TimingLeaks.Target;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.ellswift.ElligatorSwift;
import dev.signmill.crypto.musig.AggregateKey;
import dev.signmill.crypto.musig.LastContribution;
import dev.signmill.crypto.musig.MusigSession;
import dev.signmill.crypto.musig.SecretNonce;
import dev.signmill.crypto.silentpayments.SilentAddress;
import dev.signmill.crypto.silentpayments.SilentScanner;
import dev.signmill.crypto.silentpayments.SilentSender;
import dev.signmill.crypto.silentpayments.SilentTransaction;
import java.security.SecureRandom;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What {@link TimingLeaks} times of MuSig2, silent payments and ElligatorSwift. A session has a fresh co-signer, so that the
 * public values which it handles in variable time are random in both classes.
 */
final class ProtocolLeaks {
    private static final byte[] MESSAGE = new byte[32];
    private static final byte[] NO_SCRIPT = {};
    private static final String COIN = "11".repeat(32);

    private final SecureRandom random = new SecureRandom();
    private final NonZeroScalar scale = NonZeroScalar.random(random);
    private final NonZeroPoint theirs = NonZeroPoint.random(random);
    private final byte[] theirNonce = SecretNonce.generate(theirs).publicNonce();
    private final byte[] theirEncoding = ElligatorSwift.encode(theirs, random);
    private final byte[] theirScript =
            BitcoinAddress.p2tr(theirs, BitcoinAddress.Network.MAIN).toBytes();

    private ProtocolLeaks() {}

    static List<Target> targets() {
        ProtocolLeaks calls = new ProtocolLeaks();
        return List.of(
                target("MuSig2: making a nonce", key -> () -> SecretNonce.generate(key, null, MESSAGE)),
                target("MuSig2: partial signing", calls::partialSigning),
                target("MuSig2: signing last", calls::signingLast),
                target("Silent payments: sending", calls::sending),
                target("Silent payments: labels", key -> () -> SilentScanner.of(key, calls.theirs, 1)),
                target("Silent payments: scanning", calls::scanning),
                target("ElligatorSwift: the exchange", key -> () -> calls.exchange(key)));
    }

    /** The public key is known beforehand, as it has a row of its own. */
    private static Target target(String name, Function<SigningKey, Supplier<Object>> prepare) {
        return new Target(name, false, secret -> {
            SigningKey key = SigningKey.fromBytes(secret).orElseThrow();
            var unused = key.publicKey();
            return prepare.apply(key);
        });
    }

    private Supplier<Object> partialSigning(SigningKey key) {
        SecretNonce nonce = SecretNonce.generate(key.publicKey());
        MusigSession session = MusigSession.ofAggregateNonce(withStranger(key), theirNonce, MESSAGE);
        return () -> session.sign(key, nonce);
    }

    /** It verifies its result, which is slower under the public key G. So its fixed secret is not 1, but a drawn one. */
    private Supplier<Object> signingLast(SigningKey unscaled) {
        SigningKey key = unscaled.tweakMultiply(scale);
        AggregateKey joint = withStranger(key);
        return () -> LastContribution.sign(key, joint, theirNonce, MESSAGE, null);
    }

    private AggregateKey withStranger(SigningKey key) {
        return AggregateKey.of(
                List.of(key.publicKey(), SigningKey.random(random).publicKey()));
    }

    private Supplier<Object> sending(SigningKey key) {
        byte[] script = BitcoinAddress.p2wpkh(key.publicKey(), BitcoinAddress.Network.MAIN)
                .toBytes();
        List<SilentSender.Coin> coins = List.of(SilentSender.Coin.of(COIN, 0, script, key));
        List<SilentAddress> recipients = List.of(SilentAddress.of(theirs, theirs, SilentAddress.Network.MAIN));
        return () -> SilentSender.outputScripts(coins, recipients);
    }

    private Supplier<Object> scanning(SigningKey key) {
        SilentScanner scanner = SilentScanner.of(key, theirs);
        List<SilentTransaction> block = List.of(SilentTransaction.of(
                List.of(SilentTransaction.Input.of(COIN, 0, theirScript, NO_SCRIPT, List.of(new byte[64]))),
                List.of(theirScript)));
        return () -> scanner.scan(block);
    }

    private byte[] exchange(SigningKey key) {
        return ElligatorSwift.sharedSecret(key, theirEncoding, theirEncoding, true);
    }
}
