package dev.signmill.policy.internal.ledger;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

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

    /** Both clocks at a record, and the highest that the wall clock had shown by then. */
    public record Mark(long clock, long wall, long highestWall) {
        public static Mark first(long wall) {
            return new Mark(wall, wall, wall);
        }

        public boolean isSetBack() {
            return wall < highestWall - SLACK;
        }
    }

    public LedgerClock(Time time, Mark last) {
        this.time = time;
        long wall = time.wallMillis();
        long away = last.isSetBack() ? 0 : Math.max(0, wall - last.highestWall);
        offset = last.clock + away - time.steadyMillis();
        highestWall = Math.max(wall, last.highestWall);
        dateOffset = highestWall - time.steadyMillis();
    }

    public long now() {
        return offset + time.steadyMillis();
    }

    /** One thread at a time. A wall clock that has strayed ahead is forgiven once it agrees with the steady one again. */
    public Mark read() {
        long steady = time.steadyMillis();
        long wall = time.wallMillis();
        highestWall = Math.abs(wall - dateOffset - steady) <= SLACK ? wall : Math.max(highestWall, wall);
        return new Mark(offset + steady, wall, highestWall);
    }

    /** The date, for any thread. A clock that is set back revives no approval, and one that strays ahead spoils none for long. */
    public Instant date() {
        return Instant.ofEpochMilli(
                Math.max(time.wallMillis(), Math.min(dateOffset + time.steadyMillis(), highestWall)));
    }

    /** Present while the wall clock is behind a time that it has shown. One thread at a time. */
    public Optional<String> warning() {
        Mark mark = read();
        return mark.isSetBack()
                ? Optional.of("the clock is behind "
                        + Instant.ofEpochMilli(mark.highestWall).truncatedTo(ChronoUnit.SECONDS)
                        + ", which it has shown before. Until then, windows roll only while a signer runs, and approvals expire"
                        + " by that time; if the clock is right now, run 'signmill audit reset-clock'")
                : Optional.empty();
    }
}
