package dev.signmill.chains.internal.bitcoin.spending;

import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Taproot;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The output keys of one PSBT, each tweaked once however many inputs share it. One thread at a time. */
public final class TaprootKeys {
    private final Map<ByteKey, NonZeroPoint> outputKeys = new HashMap<>();
    private final Map<ByteKey, Optional<NonZeroPoint>> internalKeys = new HashMap<>();

    public NonZeroPoint outputKey(NonZeroPoint internalKey, byte @Nullable [] merkleRoot) {
        ByteWriter name = new ByteWriter(64).put(internalKey.toXOnly());
        return outputKeys.computeIfAbsent(
                new ByteKey((merkleRoot == null ? name : name.put(merkleRoot)).toBytes()),
                unknown -> Taproot.outputKey(internalKey, merkleRoot));
    }

    /** Empty if the internal key is not on the curve. */
    Optional<NonZeroPoint> outputKey(byte[] internalKey, byte[] merkleRoot) {
        return internalKeys
                .computeIfAbsent(new ByteKey(internalKey), unknown -> NonZeroPoint.fromXOnly(internalKey))
                .map(point -> outputKey(point, merkleRoot));
    }
}
