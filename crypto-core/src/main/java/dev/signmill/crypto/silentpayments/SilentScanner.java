package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.internal.protocol.Temporaries;
import dev.signmill.crypto.silentpayments.SilentAddress.Network;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A receiver that gives out addresses and finds what was paid to them. It has the secret scan key, and only the public spend
 * key, so it can spend nothing. Any number of threads may scan at once.
 */
public final class SilentScanner implements AutoCloseable {
    private final SigningKey scanKey;
    private final NonZeroPoint spendKey;
    private final Labels labels;

    private SilentScanner(SigningKey scanKey, NonZeroPoint spendKey, int[] labels) {
        this.spendKey = spendKey;
        this.labels = new Labels(scanKey, spendKey, labels);
        try (Temporaries secret = new Temporaries()) {
            this.scanKey = SigningKey.of(secret.of(scanKey.secret()));
        }
    }

    /**
     * With a copy of the scan key. It finds payments to the plain address, to the change address, and to these labels, which
     * count from 1. Each label takes one multiplication now and about 100 bytes. From seven on, more add no work to a scan.
     */
    public static SilentScanner of(SigningKey scanKey, NonZeroPoint spendKey, int... labels) {
        return new SilentScanner(scanKey, spendKey, labels.clone());
    }

    /** The address without a label. */
    public SilentAddress address(Network network) {
        return SilentAddress.of(scanKey.publicKey(), spendKey, network);
    }

    /**
     * The address with a label, such as a customer's number. Anyone can see that two of them have one owner.
     *
     * @throws IllegalArgumentException unless this scanner looks for the label, so that no address goes out unwatched
     */
    public SilentAddress address(Network network, int label) {
        if (label <= Labels.CHANGE) {
            throw new IllegalArgumentException("labels count from 1; for label 0 use changeAddress");
        }
        if (!labels.contains(label)) {
            throw new IllegalArgumentException(
                    "this scanner would miss payments to label " + label + "; make one that has it");
        }
        return labelled(network, label);
    }

    /** The address with label 0, for your own change. Never give it out, or others' payments will pass for change. */
    public SilentAddress changeAddress(Network network) {
        return labelled(network, Labels.CHANGE);
    }

    /**
     * The payments in any transactions, by transaction and then by output. Give it many at once, such as a block's: they go
     * through {@link Engine#shared} in batches, on the calling thread.
     */
    public List<SilentPayment> scan(List<SilentTransaction> transactions) {
        List<SilentTransaction> all = List.copyOf(transactions);
        List<SilentPayment> found = new ArrayList<>();
        List<Integer> places = new ArrayList<>();
        for (int place = 0; place < all.size(); place++) {
            // The others take no room in a batch.
            if (!all.get(place).keys.isEmpty()) {
                places.add(place);
            }
        }
        for (int from = 0; from < places.size(); from += Engine.batchSize()) {
            try (Scan scan = new Scan(scanKey, spendKey, labels)) {
                scan.run(all, places.subList(from, Math.min(places.size(), from + Engine.batchSize())), found);
            }
        }
        found.sort(Comparator.comparingInt(SilentPayment::transaction).thenComparingInt(SilentPayment::output));
        return Collections.unmodifiableList(found);
    }

    /** Wipes its copy of the scan key; scanning afterwards throws {@link IllegalStateException}. */
    @Override
    public void close() {
        scanKey.wipe();
    }

    private SilentAddress labelled(Network network, int label) {
        return SilentAddress.of(
                scanKey.publicKey(), Labels.keysOf(scanKey, spendKey, label).get(0), network);
    }
}
