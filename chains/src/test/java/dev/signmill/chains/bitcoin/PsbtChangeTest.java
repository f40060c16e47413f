package dev.signmill.chains.bitcoin;

import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.signing.SignatureNeed.Method;
import dev.signmill.crypto.NonZeroPoint;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PsbtChangeTest {
    private static final int HARD = Wallet.HARD;
    private static final Wallet MASTER = Wallet.master("change");

    @ParameterizedTest
    @EnumSource
    void onlyAStandardSingleKeyScriptIsChange(Lock.Kind kind) {
        boolean standard = List.of("P2PKH", "P2WPKH", "P2SH_P2WPKH", "TAPROOT").contains(kind.name());
        Draft single = Draft.spending(Lock.Kind.P2WPKH.of(Wallet.ALICE))
                .pay(kind.of(Wallet.ALICE).script(), 1);
        assertThat(isChange(Wallet.ALICE, single)).isEqualTo(standard);
        Draft hd = paying(Draft.spending(coin(path(0, 3))), kind, path(1, 7));
        assertThat(isChange(MASTER, hd)).isEqualTo(standard);
        assertThat(isChange(MASTER.below(84 + HARD, HARD, HARD), hd)).isEqualTo(standard);
        assertThat(hd.psbt().effects()).as("with no key").hasSize(3);
    }

    @ParameterizedTest
    @EnumSource(names = {"P2PKH", "P2WPKH", "P2SH_P2WPKH", "TAPROOT"})
    void aScriptThatTheKeyMayNotSignForIsAPayment(Lock.Kind kind) {
        Draft single = Draft.spending(Lock.Kind.P2WPKH.of(Wallet.ALICE))
                .pay(kind.of(Wallet.ALICE).script(), 1);
        Draft hd = paying(Draft.spending(coin(path(0, 3))), kind, path(1, 7));
        for (Method method : Method.values()) {
            boolean spendable = method == (kind.isTaproot() ? Method.TAPROOT : Method.ECDSA);
            assertThat(isChange(Wallet.ALICE.limitedTo(method), single)).isEqualTo(spendable);
            assertThat(isChange(MASTER.limitedTo(method), hd)).isEqualTo(spendable);
        }
    }

    @Test
    void anUncompressedChildIsAPayment() {
        int[] place = path(1, 7);
        Draft draft = Draft.spending(coin(path(0, 3)))
                .pay(Lock.Kind.P2PKH_UNCOMPRESSED.of(MASTER.below(place)).script(), 1)
                .lastOutput("02" + Draft.HEX.formatHex(MASTER.at(place).toUncompressed()), MASTER.origin(place));
        assertThat(isChange(MASTER, draft)).isFalse();
    }

    @Test
    void anUncompressedKeyHasItsOwnChange() {
        Wallet old = new Wallet(Wallet.ALICE.secret, false);
        Lock own = Lock.Kind.P2PKH_UNCOMPRESSED.of(old);
        assertThat(isChange(old, Draft.spending(own).pay(own.script(), 1))).isTrue();
        assertThat(isChange(Wallet.ALICE, Draft.spending(own).pay(own.script(), 1)))
                .isTrue();
        assertThat(isChange(
                        old, Draft.spending(own).pay(Lock.Kind.P2WPKH.of(old).script(), 1)))
                .isFalse();
        byte[] unspendable = Scripts.witness(0, Scripts.keyHash(own.script()));
        assertThat(isChange(old, Draft.spending(own).pay(unspendable, 1))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, true",
        "1, 99999, true",
        "1, 100000, false",
        "2, 0, false",
        "1, -2147483648, false",
        "-2147483647, 0, false"
    })
    void theChainAndIndexAreBounded(int chain, int index, boolean change) {
        assertThat(isChange(MASTER, paying(Draft.spending(coin(path(0, 3))), Lock.Kind.P2WPKH, path(chain, index))))
                .isEqualTo(change);
    }

    @Test
    void theAccountIsThatOfAnInput() {
        int[] elsewhere = {84 + HARD, HARD, 1 + HARD, 1, 0};
        assertThat(isChange(MASTER, paying(Draft.spending(coin(path(0, 3))), Lock.Kind.P2WPKH, elsewhere)))
                .isFalse();
        assertThat(isChange(
                        MASTER, paying(Draft.spending(coin(path(0, 3)), coin(elsewhere)), Lock.Kind.P2WPKH, elsewhere)))
                .isTrue();
    }

    @Test
    void dustDoesNotMakeAnAccount() {
        int[] madeUp = {84 + HARD, HARD, HARD, 123_456_789, 0, 0};
        assertThat(isChange(MASTER, paying(Draft.spending(coin(madeUp)), Lock.Kind.P2WPKH, madeUp)))
                .isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"P2WPKH", "P2WSH_MULTISIG"})
    void dustDoesNotDrawOtherCoinsIntoAnAccount(Lock.Kind savings) {
        int[] hidden = {123_456_789 + HARD, 987_654_321 + HARD, 1, 0};
        Lock dust = coin(hidden);
        Draft draft = new Draft()
                .spend(savings.of(MASTER.below(path(0, 3))).derived(MASTER, path(0, 3)), Draft.COIN)
                .spend(dust, 600);
        for (long amount : new long[] {99_000, 400, 201, 200}) {
            draft.pay(dust.script(), amount).lastOutput("02" + MASTER.at(hidden).toHex(), MASTER.origin(hidden));
        }
        assertThat(MASTER.plan(draft).effects())
                .filteredOn(Effect.Transfer.class::isInstance)
                .extracting(effect -> ((Effect.Transfer) effect).amount().intValue())
                .containsExactly(99_000, 201);
    }

    @Test
    void anAccountThatSignsAloneMayGainFromOthersInputs() {
        int[] place = path(1, 0);
        Draft joint = new Draft()
                .spend(coin(path(0, 3)), 600)
                .spend(Lock.Kind.P2WPKH.of(Wallet.BOB), Draft.COIN)
                .pay(Draft.STRANGER, 1)
                .pay(coin(place).script(), 99_000)
                .lastOutput("02" + MASTER.at(place).toHex(), MASTER.origin(place));
        assertThat(isChange(MASTER, joint)).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"P2WSH_MULTISIG", "TAPROOT_MULTI_A", "TAPROOT_KEY_WITH_TREE"})
    void theAccountOfASharedScriptHasNoSingleKeyChange(Lock.Kind kind) {
        Lock shared = kind.of(MASTER.below(path(0, 3))).derived(MASTER, path(0, 3));
        assertThat(isChange(MASTER, paying(Draft.spending(shared), Lock.Kind.P2WPKH, path(1, 0))))
                .isFalse();
    }

    @Test
    void aDerivationIsOnlyAHint() {
        NonZeroPoint ours = MASTER.at(path(1, 0));
        Draft strangersScript = Draft.spending(coin(path(0, 3)))
                .pay(Draft.STRANGER, 1)
                .lastOutput("02" + ours.toHex(), MASTER.origin(path(1, 0)));
        assertThat(isChange(MASTER, strangersScript)).isFalse();
        Draft strangersKey = Draft.spending(coin(path(0, 3)))
                .pay(Lock.Kind.P2WPKH.of(Wallet.BOB).script(), 1)
                .lastOutput("02" + Wallet.BOB.point().toHex(), MASTER.origin(path(1, 0)));
        assertThat(isChange(MASTER, strangersKey)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"6a0568656c6c6f", "", "51"})
    void aScriptWithNoAddressIsAPayment(String script) {
        assertThat(Wallet.ALICE
                        .plan(Draft.spending(Lock.Kind.P2WPKH.of(Wallet.ALICE)).pay(hex(script), 0))
                        .effects())
                .contains(new Effect.Transfer(Asset.BTC, BitcoinAddress.fromScript(hex(script)), BigInteger.ZERO));
    }

    private static int[] path(int chain, int index) {
        return new int[] {84 + HARD, HARD, HARD, chain, index};
    }

    private static Lock coin(int[] path) {
        return Lock.Kind.P2WPKH.of(MASTER.below(path)).derived(MASTER, path);
    }

    private static Draft paying(Draft draft, Lock.Kind kind, int[] path) {
        NonZeroPoint key = MASTER.at(path);
        draft.pay(kind.of(key, Wallet.BOB.point(), Wallet.CAROL.point()).script(), 1);
        return kind.isTaproot()
                ? draft.lastOutput(
                        "07" + Draft.HEX.formatHex(key.toXOnly()),
                        new ByteWriter(0).int8(0).put(MASTER.origin(path)).toBytes())
                : draft.lastOutput("02" + key.toHex(), MASTER.origin(path));
    }

    /** Of the second output. The first is a payment, and the fee is an effect too. */
    private static boolean isChange(Wallet wallet, Draft draft) {
        List<Effect> effects = wallet.plan(draft).effects();
        assertThat(effects.get(0)).isEqualTo(draft.psbt().effects().get(0));
        return effects.size() == 2;
    }
}
