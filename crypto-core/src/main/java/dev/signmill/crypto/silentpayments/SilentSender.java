package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.Ecdh;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.internal.protocol.Temporaries;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the outputs that pay silent addresses. */
public final class SilentSender {
    /** An output that the transaction spends. Immutable; it refers to its key without copying it. */
    public static final class Coin {
        private final Outpoint outpoint;
        private final @Nullable SigningKey key;
        private final boolean isTaproot;

        private Coin(String transactionId, int index, byte[] script, @Nullable SigningKey key) {
            outpoint = new Outpoint(transactionId, index);
            this.key = key;
            isTaproot = Scripts.kindOf(script) == Scripts.Kind.P2TR;
            if (Scripts.kindOf(script) == Scripts.Kind.FUTURE) {
                throw new IllegalArgumentException(
                        "no receiver scans a transaction that spends SegWit of version 2 or later; pick another coin");
            }
        }

        /**
         * A coin of P2TR, or of P2WPKH, P2SH-P2WPKH or P2PKH with a compressed key. For P2TR give the output's key, which is
         * the one after {@code Taproot.tweak}, also if a script will spend it.
         *
         * @throws IllegalArgumentException unless the script is one of those, for this key
         */
        public static Coin of(String transactionId, int index, byte[] script, SigningKey key) {
            Coin coin = new Coin(transactionId, index, script, key);
            if (!Scripts.isLockedTo(script, key.publicKey())) {
                throw new IllegalArgumentException("the script is not this key's P2TR, P2WPKH, P2SH-P2WPKH or P2PKH; "
                        + "for P2TR give the tweaked key, and for another kind of coin use Coin.ineligible");
            }
            return coin;
        }

        /**
         * Any other coin: a multisig, one of an uncompressed key, or P2TR with BIP-341's H as its internal key. The script
         * alone does not show this, and <b>if a coin that has a key is given here, the receiver will not find the payment.</b>
         */
        public static Coin ineligible(String transactionId, int index, byte[] script) {
            return new Coin(transactionId, index, script, null);
        }
    }

    private SilentSender() {}

    /**
     * One Taproot script for each recipient, in their order; an address may stand more than once. The keys are used in
     * constant time.
     *
     * <p>The scripts hold only for a transaction that spends exactly these coins and has all of these outputs, so make them
     * again if either changes, and do not sign with {@code ANYONECANPAY}.
     *
     * @throws IllegalArgumentException if no coin has a key, the keys cancel, the networks differ, or one scan key has more than
     *     2,323 outputs
     */
    public static List<byte[]> outputScripts(List<Coin> coins, List<SilentAddress> recipients) {
        if (recipients.stream().map(SilentAddress::network).distinct().count() > 1) {
            throw new IllegalArgumentException("the recipients are on different networks");
        }
        Tweaks tweaks = new Tweaks();
        try (Temporaries secret = new Temporaries()) {
            SigningKey a = sumOfKeys(coins, secret);
            Outpoint least =
                    Collections.min(coins.stream().map(coin -> coin.outpoint).toList());
            SigningKey scaled = secret.of(a.tweakMultiply(tweaks.ofInputs(least, a.publicKey())));

            List<NonZeroPoint> scanKeys =
                    recipients.stream().map(SilentAddress::scanKey).distinct().toList();
            List<byte[]> points = Engine.shared()
                    .run(scanKeys.stream()
                            .map(scanKey -> Ecdh.agreeingOnPoint(scaled, scanKey))
                            .toList());
            Map<NonZeroPoint, Group> groups = new HashMap<>();
            for (int i = 0; i < points.size(); i++) {
                groups.put(scanKeys.get(i), new Group(secret.of(points.get(i))));
            }

            List<byte[]> scripts = new ArrayList<>();
            for (SilentAddress recipient : recipients) {
                SigningKey t = secret.of(
                        Objects.requireNonNull(groups.get(recipient.scanKey())).next(tweaks));
                scripts.add(Scripts.taproot(
                        recipient.spendKey().add(t.publicKey()).toNonZero().orElseThrow()));
            }
            return Collections.unmodifiableList(scripts);
        }
    }

    private static SigningKey sumOfKeys(List<Coin> coins, Temporaries secret) {
        if (coins.stream().allMatch(coin -> coin.key == null)) {
            throw new IllegalArgumentException("a silent payment must spend at least one coin that has a key");
        }
        Scalar sum = Scalar.zero();
        for (Coin coin : coins) {
            if (coin.key != null) {
                boolean negating = coin.isTaproot && !coin.key.publicKey().hasEvenY();
                sum = secret.of(sum.add(secret.of(secret.of(coin.key.secret()).negateIf(negating))));
            }
        }
        return secret.keyOf(secret.of(sum.toNonZero()
                .orElseThrow(
                        () -> new IllegalArgumentException("the coins' keys add up to zero; add or drop a coin"))));
    }

    /** The recipients that share a scan key, and so a secret. */
    private static final class Group {
        private final byte[] sharedPoint;
        private int k;

        Group(byte[] sharedPoint) {
            this.sharedPoint = sharedPoint;
        }

        SigningKey next(Tweaks tweaks) {
            if (k == Tweaks.MOST_OUTPUTS) {
                throw new IllegalArgumentException("a receiver finds at most " + Tweaks.MOST_OUTPUTS
                        + " outputs in one transaction; pay the rest in another");
            }
            return tweaks.ofOutput(sharedPoint, k++);
        }
    }
}
