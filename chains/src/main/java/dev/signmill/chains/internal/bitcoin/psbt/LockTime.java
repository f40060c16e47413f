package dev.signmill.chains.internal.bitcoin.psbt;

import java.util.List;

/** BIP-370's choice of a lock time from what the inputs require. */
final class LockTime {
    /** Smaller lock times are block heights. */
    private static final long FIRST_TIME = 500_000_000;

    private static final long ABSENT = -1;

    private LockTime() {}

    static int of(FieldMap global, List<FieldMap> inputs) {
        long height = ABSENT;
        long time = ABSENT;
        boolean heightFits = true;
        boolean timeFits = true;
        for (FieldMap input : inputs) {
            long ownHeight = required(input, FieldType.REQUIRED_HEIGHT_LOCKTIME, 1, FIRST_TIME - 1);
            long ownTime = required(input, FieldType.REQUIRED_TIME_LOCKTIME, FIRST_TIME, 0xffffffffL);
            heightFits &= ownHeight != ABSENT || ownTime == ABSENT;
            timeFits &= ownTime != ABSENT || ownHeight == ABSENT;
            if (!heightFits && !timeFits) {
                throw input.place()
                        .refuse("requires another kind of lock time (height or time) than an earlier input;"
                                + " spend them in separate transactions");
            }
            height = Math.max(height, ownHeight);
            time = Math.max(time, ownTime);
        }
        long chosen = heightFits ? height : time;
        return (int) (chosen == ABSENT ? global.number(FieldType.FALLBACK_LOCKTIME, 0) : chosen);
    }

    private static long required(FieldMap input, FieldType type, long least, long most) {
        long value = input.number(type, ABSENT);
        if (value != ABSENT && (value < least || value > most)) {
            throw input.at(type).refuse("is " + value + ", but must be from " + least + " to " + most);
        }
        return value;
    }
}
