package dev.signmill.crypto;

import java.util.List;
import java.util.Optional;

/** Decompresses and checks public keys. */
final class PointDecoding extends Operation<Optional<NonZeroPoint>> {
    private static final Procedure<PointDecoding, Optional<NonZeroPoint>> PROCEDURE = PointDecoding::runAllVar;

    private final byte[] encoding;

    PointDecoding(byte[] encoding) {
        super(PROCEDURE);
        this.encoding = encoding;
    }

    private static List<Optional<NonZeroPoint>> runAllVar(Workspace work, List<PointDecoding> batch) {
        PointEncoding.decodeAllVar(work, batch, item -> item.encoding);
        return work.points(batch.size());
    }
}
