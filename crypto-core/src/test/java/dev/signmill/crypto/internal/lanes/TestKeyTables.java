package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LIMBS;

/** Looks into the tables of keys, and damages them. A key is given by its x. */
public final class TestKeyTables {
    public static final int OFTEN = Sightings.OFTEN;
    public static final int PERIOD = Sightings.PERIOD;

    /** A batch under keys with tables that has one item in each lane. */
    public static final int BATCH = LaneVerifier.MOST_LONE_WITH_TABLES + 1;

    private final VerifyingTables tables;

    public TestKeyTables(Lanes lanes) {
        tables = lanes.ready().tables().verifying;
    }

    public boolean has(byte[] x) {
        return entry(x) != null;
    }

    public void damageComb(byte[] x) {
        double[] comb = entry(x).comb;
        for (int i = 0; i < comb.length; i += 2 * LIMBS) {
            comb[i] += 1;
        }
    }

    public void damageX(byte[] x) {
        entry(x).x[31] ^= 1;
    }

    public void damageY(byte[] x) {
        entry(x).y[31] ^= 1;
    }

    /** Leaves every entry on the curve, so that no check of a single result can see it. */
    public void negateGeneratorComb() {
        double[] comb = tables.fixed(new LaneField()).generator();
        for (int i = 0; i < comb.length; i++) {
            comb[i] *= i / LIMBS % 2 == 1 ? -1 : 1;
        }
    }

    private KeyTables.Entry entry(byte[] x) {
        return tables.keys.find(tables.keys.hash(x), x);
    }
}
