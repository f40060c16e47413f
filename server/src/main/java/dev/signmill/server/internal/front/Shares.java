package dev.signmill.server.internal.front;

import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.limits.Ration;
import dev.signmill.server.internal.reply.Refused;

/** What one request holds of its caller's rations. Thread-safe. */
final class Shares {
    /** One server's. */
    record Rations(Ration requests, Ration streams, Ration bytes) {
        Rations(Limits limits) {
            this(new Ration(limits.requests), new Ration(limits.streams), new Ration(limits.bufferedBytes));
        }
    }

    private final Rations rations;
    private final String caller;
    private boolean streaming;
    private long bytes;
    private boolean givenBack;

    /** Like the other methods that take, it throws a {@link Refused} if the caller has its share. */
    Shares(Rations rations, String caller) {
        this.rations = rations;
        this.caller = caller;
        if (!rations.requests().tryTake(caller, 1)) {
            throw Refused.overloaded("open requests");
        }
    }

    synchronized void takeStream() {
        if (givenBack || !rations.streams().tryTake(caller, 1)) {
            throw Refused.overloaded("streams");
        }
        streaming = true;
    }

    /** Holds this many until the request ends, unless it holds more already. */
    synchronized void holdBytes(long total) {
        if (total > Limits.SMALL_BYTES && total > bytes) {
            if (givenBack || !rations.bytes().tryTake(caller, total - bytes)) {
                throw Refused.overloaded("the memory for large requests");
            }
            bytes = total;
        }
    }

    synchronized void dropBytes() {
        if (bytes > 0) {
            rations.bytes().giveBack(caller, bytes);
            bytes = 0;
        }
    }

    /** Once. */
    synchronized void giveBack() {
        givenBack = true;
        rations.requests().giveBack(caller, 1);
        if (streaming) {
            rations.streams().giveBack(caller, 1);
        }
        dropBytes();
    }
}
