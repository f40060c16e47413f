package dev.signmill.chains.bitcoin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import dev.signmill.chains.internal.bitcoin.signing.PsbtPayload;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.crypto.NonZeroPoint;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The scripts that the descriptors must match come from bitcoinj. */
class DescriptorChangeTest {
    private static final Wallet OURS = Wallet.master("ours");
    private static final Wallet PARTNER = Wallet.master("partner");
    private static final Wallet CUSTOMER = Wallet.master("customer");

    /** A wallet that we share with one other. */
    private enum Shape {
        WSH("wsh(multi(2,%s,%s))", keys -> Lock.multisig(2, keys).inP2wsh()),
        SH("sh(multi(2,%s,%s))", keys -> Lock.multisig(2, keys).inP2sh()),
        SH_WSH_SORTED(
                "sh(wsh(sortedmulti(2,%s,%s)))",
                keys -> Lock.multisig(2, sorted(keys, NonZeroPoint::toBytes))
                        .inP2wsh()
                        .inP2sh()),
        TAPROOT_SORTED(
                "tr(NOBODY,{sortedmulti_a(2,%s,%s),pk(NOBODY)})",
                keys -> Lock.tree(
                        Lock.NOBODY,
                        0xc0,
                        Lock.multiA(2, sorted(keys, NonZeroPoint::toXOnly)),
                        Lock.checkSig(Lock.NOBODY)));

        private final String text;

        @SuppressWarnings("ImmutableEnumChecker")
        private final Function<List<NonZeroPoint>, Lock> lock;

        Shape(String text, Function<List<NonZeroPoint>, Lock> lock) {
            this.text = text;
            this.lock = lock;
        }

        String with(Wallet other, String path) {
            return text.formatted("[0badcafe/48h]" + OURS.xpub() + path, other.xpub() + path)
                    .replace("NOBODY", Lock.NOBODY.toHex());
        }

        Lock at(Wallet other, int branch, int index) {
            return lock.apply(List.of(OURS.at(branch, index), other.at(branch, index)))
                    .derived(OURS, branch, index);
        }
    }

    private static final String SHARED = Shape.WSH.with(PARTNER, "/<0;1>/*");
    private static final Lock COIN = Shape.WSH.at(PARTNER, 0, 3_000_000);
    private static final Lock CHANGE = Shape.WSH.at(PARTNER, 1, 7);

    @ParameterizedTest
    @EnumSource
    void aListedWalletHasChange(Shape shape) {
        Draft draft =
                returning(Draft.spending(shape.at(PARTNER, 0, 3), shape.at(PARTNER, 1, 4)), shape.at(PARTNER, 1, 7), 7);
        assertThat(isChange(draft)).isFalse();
        assertThat(isChange(draft, shape.with(PARTNER, "/<0;1>/*"))).isTrue();
        assertThat(isChange(draft, shape.with(PARTNER, "/0/*"), shape.with(PARTNER, "/1/*")))
                .isTrue();
        assertThat(isChange(draft, shape.with(PARTNER, "/0/*"))).isFalse();
        assertThat(isChange(draft, shape.with(CUSTOMER, "/<0;1>/*"))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 99999, 99999, true",
        "0, 0, 0, true",
        "1, 100000, 100000, false",
        "2, 7, 7, false",
        "1, 7, 8, false",
        "1, 7, -2147483641, false"
    })
    void theIndexIsHintedAndBounded(int branch, int index, int hint, boolean change) {
        assertThat(isChange(returning(Draft.spending(COIN), Shape.WSH.at(PARTNER, branch, index), hint), SHARED))
                .isEqualTo(change);
    }

    @Test
    void ourKeyInAnotherMultisigIsAPayment() {
        assertThat(isChange(returning(Draft.spending(COIN), Shape.WSH.at(CUSTOMER, 1, 7), 7), SHARED))
                .isFalse();
    }

    @Test
    void everyInputThatWeSignIsOfThatWallet() {
        Lock elsewhere = Shape.WSH.at(CUSTOMER, 0, 3);
        String other = Shape.WSH.with(CUSTOMER, "/<0;1>/*");
        for (Draft draft :
                List.of(Draft.spending(elsewhere), Draft.spending(COIN, elsewhere), Draft.spending(elsewhere, COIN))) {
            assertThat(isChange(returning(draft, CHANGE, 7), SHARED, other)).isFalse();
        }
        Draft withAStrangersInput = Draft.spending(Lock.Kind.P2WPKH.of(Wallet.BOB), COIN);
        assertThat(isChange(returning(withAStrangersInput, CHANGE, 7), other, SHARED))
                .isTrue();
    }

    @Test
    void aFixedScriptNeedsNoDerivations() {
        Lock vault = Lock.Kind.P2WSH_MULTISIG.of(Wallet.ALICE);
        String text = "wsh(multi(2,%s,%s,%s))"
                .formatted(Stream.of(Wallet.ALICE, Wallet.BOB, Wallet.CAROL)
                        .map(wallet -> wallet.point().toHex())
                        .toArray());
        Draft draft = Draft.spending(vault).pay(vault.script(), 1);
        assertThat(Wallet.ALICE.plan(proving(draft, text)).effects()).hasSize(2);
        assertThat(Wallet.ALICE.plan(draft).effects()).hasSize(3);
    }

    @Test
    void theWorkIsBounded() {
        String wide = "tr(" + OURS.xpub() + "/0/*,multi_a(1" + ("," + Lock.NOBODY.toHex()).repeat(998) + "))";
        Draft draft = Draft.spending(COIN);
        for (int index = 0; index < 51; index++) {
            draft.input(0, "06" + Wallet.single(index + 1).point().toHex(), PARTNER.origin(0, index));
        }
        Wallet.assertRefused(() -> OURS.plan(proving(draft, wide)), "psbt", "50000 keys");
    }

    private static List<NonZeroPoint> sorted(List<NonZeroPoint> keys, Function<NonZeroPoint, byte[]> encoding) {
        return keys.stream()
                .sorted((one, other) -> Arrays.compareUnsigned(encoding.apply(one), encoding.apply(other)))
                .toList();
    }

    /** The derivation states a stranger's key and fingerprint, since only its last step counts. */
    private static Draft returning(Draft draft, Lock change, int hint) {
        return draft.pay(change.script(), 1).lastOutput("02" + Lock.NOBODY.toHex(), CUSTOMER.origin(1, hint));
    }

    private static Payload proving(Draft draft, String... descriptors) {
        return ((PsbtPayload) Payload.of(draft.psbt()))
                .provingChange(Stream.of(descriptors).map(Descriptor::parse).toList());
    }

    /** Of the second output. The first is a payment, and the fee is an effect too. */
    private static boolean isChange(Draft draft, String... descriptors) {
        List<Effect> effects = OURS.plan(proving(draft, descriptors)).effects();
        assertThat(effects.get(0)).isEqualTo(draft.psbt().effects().get(0));
        return effects.size() == 2;
    }
}
