package dev.signmill.policy.internal.ledger;

import java.time.Instant;

/**
 * The time by which windows roll, in milliseconds. It never goes back, and setting the wall clock under a running process
 * does not move it. Between runs only the wall clock can tell how long it was; that counts unless it has been set back.
 */
public final class LedgerClock {
    /** A step back of less than this is a correction, and no reason to distrust the wall clock. */
    private static final long SLACK = 1000;

    private final Time time;
    private final long offset;

    /** From the steady clock to the date, as best it was known at the start. */
    private final long dateOffset;

    private volatile long highestWall;

    /** Both clocks at the last record, and the highest that the wall clock had shown by then. */
    public record Mark(long clock, long wall, long highestWall) {
        public static Mark first(long wall) {
            return new Mark(wall, wall, wall);
        }

        public Mark next(long laterClock, long laterWall) {
            return new Mark(laterClock, laterWall, Math.max(highestWall, laterWall));
        }
    }

    public LedgerClock(Time time, Mark last) {
        this.time = time;
        long wall = time.wallMillis();
        long away = last.wall < last.highestWall - SLACK ? 0 : Math.max(0, wall - last.highestWall);
        offset = last.clock + away - time.steadyMillis();
        dateOffset = Math.max(offset, Math.max(wall, last.wall) - time.steadyMillis());
        highestWall = Math.max(wall, last.highestWall);
    }

    public long now() {
        return offset + time.steadyMillis();
    }

    /** One thread at a time. */
    public long readWall() {
        long wall = time.wallMillis();
        highestWall = Math.max(highestWall, wall);
        return wall;
    }

    /** The date, for any thread. A clock that is set back revives no approval, and one that strays ahead spoils none for long. */
    public Instant date() {
        return Instant.ofEpochMilli(
                Math.max(time.wallMillis(), Math.min(dateOffset + time.steadyMillis(), highestWall)));
    }
}
