package dev.signmill.keystore;

import dev.signmill.keystore.internal.sealing.Sealer;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Stands where an application's KMS would, and is far quicker than a passphrase. Each number is another key. */
record TestWrapper(int number) implements KeyWrapper {
    static final TestWrapper FIRST = new TestWrapper(0);

    @Override
    public byte[] wrap(byte[] dataKey, byte[] context) {
        return sealer().seal(context, new byte[0], dataKey);
    }

    @Override
    public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
        return Optional.ofNullable(sealer().open(context, wrapped, 0));
    }

    private Sealer sealer() {
        return new Sealer(ByteBuffer.allocate(32).putInt(number).array());
    }
}
