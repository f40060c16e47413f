package dev.signmill.chains.bitcoin;

import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A random PSBT of either version, which the first secret signs, with the second where two are needed. */
@SuppressWarnings("ArrayRecordComponent")
record DrawnSpend(Draft draft, List<Lock.Kind> kinds, byte[] firstSecret, byte[] secondSecret) {
    static DrawnSpend of(Random random, List<Lock.Kind> choice) {
        DrawnSpend drawn = new DrawnSpend(new Draft(), new ArrayList<>(), bytes(random, 32), bytes(random, 32));
        Draft draft = drawn.draft.version(2 * random.nextInt(2));
        draft.transactionVersion = 1 + random.nextInt(2);
        draft.lockTime = random.nextInt();
        NonZeroPoint first = wallet(drawn.firstSecret).point();
        NonZeroPoint second = wallet(drawn.secondSecret).point();
        long left = -random.nextInt(10_000);
        for (int n = random.nextInt(3); n >= 0; n--) {
            Lock.Kind kind = choice.get(random.nextInt(choice.size()));
            Lock lock = random.nextBoolean()
                    ? kind.of(first, second, Lock.NOBODY)
                    : kind.of(first, Lock.NOBODY, kind.needsTwo() ? second : Lock.NOBODY);
            long amount = 10_000 + (random.nextLong() >>> (16 + random.nextInt(40)));
            draft.spend(random.nextInt(4) == 0 ? lock.with("03", Draft.int32(1)) : lock, amount);
            drawn.kinds.add(kind);
            left += amount;
        }
        draft.spent.replaceAll(input -> new Input(input.outpoint(), input.scriptSig(), random.nextInt(), List.of()));
        for (int n = random.nextInt(3); n >= 0; n--) {
            long amount = n == 0 ? left : random.nextLong(left);
            draft.pay(
                    random.nextBoolean() ? Scripts.p2pkh(bytes(random, 20)) : Scripts.witness(0, bytes(random, 32)),
                    amount);
            left -= amount;
        }
        return drawn;
    }

    Answer finish() {
        Psbt psbt = draft.psbt();
        if (kinds.stream().anyMatch(Lock.Kind::needsTwo)) {
            psbt = Psbt.parse(wallet(secondSecret).sign(psbt).psbt().encoded());
        }
        return wallet(firstSecret).sign(psbt.finalizing());
    }

    private static Wallet wallet(byte[] secret) {
        return new Wallet(SigningKey.fromBytes(secret).orElseThrow(), true);
    }

    private static byte[] bytes(Random random, int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return bytes;
    }
}
