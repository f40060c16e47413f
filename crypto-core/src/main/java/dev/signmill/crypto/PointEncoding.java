package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import java.util.List;
import java.util.function.Function;

/** The encodings of SEC 1, section 2.3, without the hybrid forms. */
final class PointEncoding {
    /** The bytes of x then y, with nothing before them. */
    static final int COORDINATES = 64;

    private static final int COMPRESSED = 33;
    private static final int UNCOMPRESSED = 65;

    private PointEncoding() {}

    static byte[] ofXOnly(byte[] x, int offset, boolean odd) {
        byte[] encoding = new byte[COMPRESSED];
        encoding[0] = (byte) (odd ? 3 : 2);
        System.arraycopy(x, offset, encoding, 1, Bytes.SIZE);
        return encoding;
    }

    static byte[] coordinates(Affine<FieldElement> point) {
        byte[] coordinates = new byte[COORDINATES];
        point.x().toBytes(coordinates, 0);
        point.y().toBytes(coordinates, Bytes.SIZE);
        return coordinates;
    }

    /** 1 for an odd y, without the branch that a boolean takes. */
    static int parity(byte[] coordinates) {
        return coordinates[COORDINATES - 1] & 1;
    }

    static byte[] compressed(byte[] coordinates) {
        return ofXOnly(coordinates, 0, parity(coordinates) == 1);
    }

    static byte[] uncompressed(byte[] coordinates) {
        byte[] encoding = new byte[UNCOMPRESSED];
        encoding[0] = 4;
        System.arraycopy(coordinates, 0, encoding, 1, COORDINATES);
        return encoding;
    }

    /** Puts each item's point in the task of the same index; a bad encoding leaves it absent. */
    static <T> void decodeAllVar(Workspace work, List<T> items, Function<T, byte[]> encodings) {
        List<CurveTask> compressed = work.selection();
        for (int i = 0; i < items.size(); i++) {
            byte[] encoding = encodings.apply(items.get(i));
            Affine<FieldElement> point = work.task(i).point();
            if (encoding.length == COMPRESSED
                    && (encoding[0] & ~1) == 2
                    && point.x().setBytes(encoding, 1)) {
                compressed.add(work.task(i));
            } else if (!readUncompressed(work.curve, point, encoding)) {
                point.y().clear();
            }
        }
        work.path().liftVar(compressed);
        for (int i = 0; i < items.size(); i++) {
            byte[] encoding = encodings.apply(items.get(i));
            if (encoding.length == COMPRESSED) {
                Curve.setParityVar(work.task(i).point(), encoding[0] == 3);
            }
        }
    }

    private static boolean readUncompressed(Curve curve, Affine<FieldElement> point, byte[] encoding) {
        return encoding.length == UNCOMPRESSED
                && encoding[0] == 4
                && point.x().setBytes(encoding, 1)
                && point.y().setBytes(encoding, COMPRESSED)
                && curve.contains(point);
    }
}
