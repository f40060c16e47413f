package dev.signmill.crypto.internal.lanes;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.signmill.crypto.field.FieldElement;
import java.util.IdentityHashMap;

/**
 * Follows the worst-case magnitude of every element through the lane formulas, and fails where an operand could pass a
 * kernel's limits. The formulas do not branch on values, so one run covers all inputs.
 */
final class BoundedField extends LaneField {
    private final IdentityHashMap<double[], Integer> magnitudes = new IdentityHashMap<>();
    int largestProduct;

    private int of(double[] a) {
        return magnitudes.getOrDefault(a, 1);
    }

    private void product(double[] r, double[] a, double[] b, int addend) {
        largestProduct = Math.max(largestProduct, of(a) * of(b));
        assertTrue(of(a) * of(b) <= 40, "a product of magnitudes is past 40");
        assertTrue(addend <= MAX_ADDEND, "an addend is past its limit");
        magnitudes.put(r, 1);
    }

    @Override
    public void copy(double[] r, double[] a) {
        magnitudes.put(r, of(a));
        super.copy(r, a);
    }

    @Override
    public void clear(double[] r) {
        magnitudes.put(r, 1);
        super.clear(r);
    }

    @Override
    public void add(double[] r, double[] a, double[] b) {
        magnitudes.put(r, of(a) + of(b));
        super.add(r, a, b);
    }

    @Override
    public void sub(double[] r, double[] a, double[] b) {
        magnitudes.put(r, of(a) + of(b));
        super.sub(r, a, b);
    }

    @Override
    public void scale(double[] r, int k, double[] a) {
        magnitudes.put(r, k * of(a));
        super.scale(r, k, a);
    }

    @Override
    public void carry(double[] r) {
        product(r, r, element(), 0);
        super.carry(r);
    }

    @Override
    public void mul(double[] r, double[] a, double[] b) {
        product(r, a, b, 0);
        super.mul(r, a, b);
    }

    @Override
    public void sqr(double[] r, double[] a) {
        product(r, a, a, 0);
        super.sqr(r, a);
    }

    @Override
    public void mulAdd(double[] r, double[] a, double[] b, int k, double[] c) {
        product(r, a, b, Math.abs(k) * of(c));
        super.mulAdd(r, a, b, k, c);
    }

    @Override
    public void sqrAdd(double[] r, double[] a, int k, double[] c) {
        product(r, a, a, Math.abs(k) * of(c));
        super.sqrAdd(r, a, k, c);
    }

    @Override
    void select(double[] x, double[] y, double[] mismatch, double[][] table, double[] digits, int at) {
        magnitudes.put(x, 1);
        magnitudes.put(y, 1);
        super.select(x, y, mismatch, table, digits, at);
    }

    @Override
    void selectShared(double[] x, double[] y, double[] mismatch, long[] table, double[] digits, int at) {
        magnitudes.put(x, 1);
        magnitudes.put(y, 1);
        super.selectShared(x, y, mismatch, table, digits, at);
    }

    @Override
    void setEntry(double[] entry, double[] x, double[] y, int digit) {
        assertTrue(of(x) == 1 && of(y) == 1, "a table's entry is past magnitude 1");
        super.setEntry(entry, x, y, digit);
    }

    @Override
    void copyLane(double[] r, int to, double[] a, int from, double sign) {
        magnitudes.put(r, Math.max(of(r), of(a)));
        super.copyLane(r, to, a, from, sign);
    }

    @Override
    void get(FieldElement r, double[] a, int lane) {
        assertTrue(of(a) <= 8, "a value leaves the lanes past magnitude 8");
        super.get(r, a, lane);
    }
}
