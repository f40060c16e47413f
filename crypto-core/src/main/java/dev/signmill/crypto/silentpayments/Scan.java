package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.Ecdh;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.Point;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.protocol.Temporaries;
import dev.signmill.crypto.silentpayments.SilentTransaction.Output;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Scans one batch of transactions, a step at a time for all of them, so that each step fills the lanes and shares its
 * inversions. Keys, shared secrets and tweaks take constant time. Comparing t·G with the outputs does not: it is public once it
 * matches, and otherwise unlocks nothing. One thread, once.
 */
final class Scan implements AutoCloseable {
    /** A transaction that may hold a further payment. */
    private static final class Open {
        final int place;
        final byte[] sharedPoint;
        final List<Output> outputs;

        /** The point of each output that is left, if the labels are many. */
        final List<Affine<FieldElement>> lifted = new ArrayList<>();

        Open(int place, byte[] sharedPoint, List<Output> outputs) {
            this.place = place;
            this.sharedPoint = sharedPoint;
            this.outputs = new ArrayList<>(outputs);
        }

        void remove(int output) {
            outputs.remove(output);
            if (!lifted.isEmpty()) {
                lifted.remove(output);
            }
        }
    }

    private final Engine engine = Engine.shared();
    private final Temporaries secret = new Temporaries();
    private final Tweaks tweaks = new Tweaks();
    private final Chords chords = new Chords();
    private final SigningKey scanKey;
    private final NonZeroPoint spendKey;
    private final Labels labels;

    Scan(SigningKey scanKey, NonZeroPoint spendKey, Labels labels) {
        this.scanKey = scanKey;
        this.spendKey = spendKey;
        this.labels = labels;
    }

    /** Scans the transactions at these places of the caller's list. */
    void run(List<SilentTransaction> all, List<Integer> places, List<SilentPayment> found) {
        List<Open> open = agree(places.stream().map(all::get).toList(), places);
        if (labels.few.isEmpty()) {
            liftOutputs(open);
        }
        for (int k = 0; k < Tweaks.MOST_OUTPUTS && !open.isEmpty(); k++) {
            open = findOneMore(open, k, found);
        }
    }

    /** input_hash·b_scan·A for each transaction that has an A. */
    private List<Open> agree(List<SilentTransaction> transactions, List<Integer> places) {
        List<Point> sums = sumsOfKeys(transactions);
        List<Operation<byte[]>> agreements = new ArrayList<>();
        for (int i = 0; i < sums.size(); i++) {
            if (sums.get(i) instanceof NonZeroPoint a) {
                SigningKey scaled = scanKey.tweakMultiply(tweaks.ofInputs(transactions.get(i).least, a));
                agreements.add(Ecdh.agreeingOnPoint(secret.of(scaled), a));
            }
        }
        Iterator<byte[]> shared = engine.<byte[]>run(agreements).iterator();
        List<Open> open = new ArrayList<>();
        for (int i = 0; i < sums.size(); i++) {
            if (sums.get(i) instanceof NonZeroPoint) {
                open.add(new Open(places.get(i), secret.of(shared.next()), transactions.get(i).outputs));
            }
        }
        return open;
    }

    /** Bytes that are no key count for nothing. */
    private List<Point> sumsOfKeys(List<SilentTransaction> transactions) {
        List<Operation<Optional<NonZeroPoint>>> decodings = new ArrayList<>();
        transactions.forEach(one -> one.keys.forEach(key -> decodings.add(NonZeroPoint.decoding(key))));
        Iterator<Optional<NonZeroPoint>> keys =
                engine.<Optional<NonZeroPoint>>run(decodings).iterator();
        List<Point> sums = new ArrayList<>();
        for (SilentTransaction transaction : transactions) {
            Point sum = null;
            for (int i = 0; i < transaction.keys.size(); i++) {
                NonZeroPoint key = keys.next().orElse(null);
                if (key != null) {
                    sum = sum == null ? key : sum.add(key);
                }
            }
            sums.add(sum == null ? Point.zero() : sum);
        }
        return Point.normalizeAll(sums);
    }

    /** Drops the outputs that are no point, which nobody can spend. */
    private void liftOutputs(List<Open> open) {
        List<Operation<Optional<NonZeroPoint>>> decodings = new ArrayList<>();
        open.forEach(one -> one.outputs.forEach(output -> decodings.add(NonZeroPoint.decoding(output.key()))));
        Iterator<Optional<NonZeroPoint>> points =
                engine.<Optional<NonZeroPoint>>run(decodings).iterator();
        for (Open one : open) {
            for (Iterator<Output> outputs = one.outputs.iterator(); outputs.hasNext(); ) {
                outputs.next();
                points.next().map(Chords::affine).ifPresentOrElse(one.lifted::add, outputs::remove);
            }
        }
    }

    /** Looks for each transaction's output number k, and returns those that had it and have outputs left. */
    private List<Open> findOneMore(List<Open> open, int k, List<SilentPayment> found) {
        List<SigningKey> t = new ArrayList<>();
        open.forEach(one -> t.add(secret.of(tweaks.ofOutput(one.sharedPoint, k))));
        List<NonZeroPoint> offsets =
                engine.run(t.stream().map(SigningKey::derivingPublicKey).toList());

        // ±output = B_m + t·G. With few labels, work out the right side for each. With many, look up output ± t·G.
        boolean many = labels.few.isEmpty();
        for (int i = 0; i < open.size(); i++) {
            Affine<FieldElement> offset = Chords.affine(offsets.get(i));
            (many ? open.get(i).lifted : labels.few).forEach(point -> chords.addVar(point, offset));
        }
        @Nullable X[] xs = chords.finishVar(many);

        List<Open> next = new ArrayList<>();
        int end = 0;
        for (int i = 0; i < open.size(); i++) {
            Open one = open.get(i);
            int from = end;
            end += many ? 2 * one.lifted.size() : labels.few.size();
            SilentPayment payment = takeFirstMatchVar(one, t.get(i), xs, from);
            if (payment != null) {
                found.add(payment);
                if (!one.outputs.isEmpty()) {
                    next.add(one);
                }
            }
        }
        return next;
    }

    /** The transaction's own xs begin at {@code from}. */
    private @Nullable SilentPayment takeFirstMatchVar(Open one, SigningKey t, @Nullable X[] xs, int from) {
        boolean many = labels.few.isEmpty();
        for (int place = 0; place < one.outputs.size(); place++) {
            Output output = one.outputs.get(place);
            for (int i = 0; i < (many ? 2 : labels.few.size()); i++) {
                Integer label = many
                        ? labels.labelOfVar(xs[from + 2 * place + i])
                        : output.x().equals(xs[from + i]) ? Integer.valueOf(labels.labelAt(i)) : null;
                SilentPayment payment = label == null ? null : confirmed(one.place, output, label, t);
                if (payment != null) {
                    one.remove(place);
                    return payment;
                }
            }
        }
        return null;
    }

    /**
     * Null unless the spend key and the tweak give the output. An x fits −B_m too, so a sender could otherwise have a deposit
     * credited that cannot be spent; and so could a fault.
     */
    private @Nullable SilentPayment confirmed(int transaction, Output output, int label, SigningKey t) {
        Scalar tweak = secret.of(t.secret());
        if (label != Labels.NONE) {
            tweak = secret.of(tweak.add(
                    secret.of(secret.of(tweaks.ofLabel(scanKey, label)).secret())));
        }
        NonZeroPoint key = spendKey.tweakAdd(tweak).orElse(null);
        return key != null && output.x().equals(X.of(key.toXOnly(), 0))
                ? new SilentPayment(transaction, output.index(), label, key, tweak.markSecret())
                : null;
    }

    @Override
    public void close() {
        secret.close();
    }
}
