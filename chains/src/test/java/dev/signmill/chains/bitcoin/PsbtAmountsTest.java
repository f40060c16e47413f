package dev.signmill.chains.bitcoin;

import static dev.signmill.chains.bitcoin.Wallet.assertRefused;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.internal.bitcoin.spending.Payments;
import dev.signmill.chains.internal.signing.Claim;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PsbtAmountsTest {
    private static final Wallet ALICE = Wallet.ALICE;
    private static final Lock SEGWIT = Lock.Kind.P2WPKH.of(ALICE);
    private static final Lock TAPROOT = Lock.Kind.TAPROOT.of(ALICE);
    private static final Lock FOREIGN = Lock.Kind.P2WPKH.of(Wallet.CAROL);
    private static final long ALL_COINS = 2_100_000_000_000_000L;

    @Test
    void theParentMustBeTheOneSpentAlsoForAnothersInput() {
        Draft draft = Draft.spending(SEGWIT, FOREIGN);
        draft.input(1, "00", draft.inputs.get(0).get("00"));
        assertRefused(() -> ALICE.plan(draft), "psbt.inputs[1].non_witness_utxo", "but the input spends");
        assertRefused(draft.psbt()::effects, "psbt.inputs[1].non_witness_utxo", "but the input spends");
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 35})
    void theParentMustHaveThatOutput(int indexByte) {
        Draft draft = Draft.spending(SEGWIT);
        draft.spent.get(0).outpoint()[indexByte] = (byte) (indexByte == 32 ? 2 : 0x80);
        assertRefused(() -> ALICE.plan(draft), "psbt.inputs[0].non_witness_utxo", "has no output");
    }

    @Test
    void bothUtxosMustAgree() {
        for (byte[] utxo :
                List.of(Draft.utxo(Draft.COIN - 1, SEGWIT.script()), Draft.utxo(Draft.COIN, FOREIGN.script()))) {
            assertRefused(
                    () -> ALICE.plan(Draft.spending(SEGWIT).input(0, "01", utxo)),
                    "psbt.inputs[0].witness_utxo",
                    "differs");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"P2PKH", "P2SH_MULTISIG"})
    void ourLegacyInputNeedsItsParent(Lock.Kind kind) {
        Lock lock = kind.of(ALICE);
        Draft draft = Draft.spending(lock).input(0, "00", null).input(0, "01", Draft.utxo(Draft.COIN, lock.script()));
        assertRefused(() -> ALICE.plan(draft), "psbt.inputs[0].non_witness_utxo", "is missing");
        assertThat(fee(draft.psbt().effects()).isProved()).isFalse();
    }

    @Test
    void theFeeIsProvedByParentsByOneInputOrByTaproot() {
        for (Draft draft : List.of(
                Draft.spending(SEGWIT, FOREIGN),
                Draft.spending(SEGWIT).input(0, "00", null),
                Draft.spending(TAPROOT, TAPROOT).input(0, "00", null).input(1, "00", null))) {
            Effect.Fee proved = new Effect.Fee(Asset.BTC, BigInteger.valueOf(1_000), null);
            assertThat(fee(ALICE.plan(draft).effects())).isEqualTo(proved);
            assertThat(fee(draft.psbt().effects())).isEqualTo(proved);
        }
        Draft mixed = Draft.spending(TAPROOT, FOREIGN).input(1, "00", null);
        assertThat(fee(ALICE.plan(mixed).effects()).isProved()).isTrue();
        assertThat(fee(mixed.psbt().effects()).isProved()).isFalse();
    }

    @Test
    void otherwiseItIsSignedButUnproved() {
        for (Lock second : List.of(SEGWIT, FOREIGN, TAPROOT)) {
            Draft draft = Draft.spending(SEGWIT, second).input(1, "00", null);
            assertThat(fee(ALICE.plan(draft).effects()).unproved()).contains("input 1", "add non_witness_utxo");
            assertThat(ALICE.sign(draft.psbt()).psbt().signedInputs()).contains(0);
        }
    }

    @Test
    void anInputWithNoUtxoIsShownButNotSigned() {
        Draft draft = Draft.spending(TAPROOT, FOREIGN).input(1, "00", null).input(1, "01", null);
        assertRefused(() -> ALICE.plan(draft), "psbt.inputs[1]", "the fee is unknown");
        assertThat(fee(draft.psbt().effects()).unproved()).contains("input 1 does not say");
    }

    @Test
    void amountsAndSumsStayWithinAllCoins() {
        for (long amount : new long[] {-1, Long.MAX_VALUE, ALL_COINS}) {
            assertRefused(
                    () -> ALICE.plan(Draft.spending(SEGWIT).pay(Draft.STRANGER, amount)),
                    "psbt.outputs[1].amount",
                    "21 million");
            assertRefused(
                    () -> ALICE.plan(Draft.spending(SEGWIT).spend(FOREIGN, amount)),
                    "psbt.inputs[1].amount",
                    "21 million");
        }
        assertThat(fee(ALICE.plan(new Draft().spend(SEGWIT, ALL_COINS).pay(Draft.STRANGER, ALL_COINS))
                                .effects())
                        .amount())
                .isZero();
    }

    @Test
    void aNegativeFeeIsRefused() {
        assertRefused(
                () -> ALICE.plan(Draft.spending(SEGWIT).pay(Draft.STRANGER, 1_001)), "psbt", "spends only 100000");
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"TAPROOT_SCRIPT", "TAPROOT_MULTI_A", "P2PKH_UNCOMPRESSED"})
    void theFeeIsCappedForEachVirtualByteOfTheSignedSize(Lock.Kind kind) {
        Lock lock = kind.of(ALICE);
        Draft draft = kind.needsTwo() ? Draft.spending(lock).signedBy(Wallet.BOB) : Draft.spending(lock);
        long size = org.bitcoinj.core.Transaction.read(
                        ByteBuffer.wrap(hex(ALICE.finish(draft).signedTransaction())))
                .getVsize();
        assertThat(ALICE.plan(new Draft().spend(lock, (size - 5) * 10_000).pay(Draft.STRANGER, 0))
                        .needs())
                .hasSize(1);
        Draft dear = new Draft().spend(lock, (size + 5) * 10_000).pay(Draft.STRANGER, 0);
        assertRefused(() -> ALICE.plan(dear), "psbt", "10000 for each");
        assertThat(fee(dear.psbt().effects()).amount()).isEqualTo((size + 5) * 10_000);
    }

    @Test
    void theFeeIsCappedOutright() {
        assertThat(ALICE.plan(new Draft().spend(SEGWIT, 100_000_000).pay(new byte[20_000], 0))
                        .needs())
                .hasSize(1);
        assertRefused(
                () -> ALICE.plan(new Draft().spend(SEGWIT, 100_000_001).pay(new byte[20_000], 0)),
                "psbt",
                "100000000 in all");
    }

    @Test
    void aTransactionNeedsInputsAndOutputs() {
        assertRefused(() -> ALICE.plan(new Draft().spend(SEGWIT, 1_000)), "psbt", "no outputs");
        assertRefused(new Draft().pay(Draft.STRANGER, 0).psbt()::effects, "psbt", "no inputs");
    }

    @Test
    void aRawTransactionShowsItsPaymentsAndNoFee() {
        Draft draft = Draft.spending(SEGWIT);
        Payments payments = new Payments(BitcoinAddress::fromScript);
        for (byte[] raw :
                List.of(draft.transaction().toBytes(), hex(ALICE.finish(draft).signedTransaction()))) {
            List<Effect> effects = payments.ofRawTransaction(raw);
            assertThat(effects)
                    .hasSize(2)
                    .startsWith(new Effect.Transfer(
                            Asset.BTC, BitcoinAddress.fromScript(Draft.STRANGER), BigInteger.valueOf(99_000)));
            assertThat(fee(effects).unproved()).contains("give its PSBT");
        }
        assertRefused(
                () -> payments.ofRawTransaction(
                        draft.pay(Draft.STRANGER, -1).transaction().toBytes()),
                "transaction.outputs[1].amount",
                "negative");
    }

    @Test
    void everyOutpointIsClaimed() {
        Draft draft = Draft.spending(SEGWIT, FOREIGN);
        assertThat(ALICE.plan(draft).claims())
                .isEqualTo(draft.inputs.stream()
                        .map(input -> org.bitcoinj.core.Transaction.read(ByteBuffer.wrap(input.get("00"))))
                        .map(parent -> new Claim.Outpoint(parent.getTxId().toString(), 1))
                        .toList());
    }

    private static Effect.Fee fee(List<Effect> effects) {
        return (Effect.Fee) effects.get(effects.size() - 1);
    }
}
