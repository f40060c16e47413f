package dev.signmill.cli.stream;

import dev.signmill.crypto.Engine;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Input that waits once for the vector lanes if it proves to be a flood. That would keep the compiler from the cores for many
 * seconds, so waiting clears the backlog sooner. Only a sender that runs far ahead fills large reads.
 */
final class FloodPause extends FilterInputStream {
    private static final int LARGE_READ = 32 << 10;

    /** About 10,000 lines, in large reads. */
    private static final int FLOOD = 1 << 20;

    private long flooded;

    FloodPause(InputStream in) {
        super(in);
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
        if (flooded >= FLOOD) {
            flooded = Long.MIN_VALUE;
            Engine.shared().warmUp().join();
        }
        int read = super.read(into, at, length);
        flooded += read >= LARGE_READ ? read : 0;
        return read;
    }
}
