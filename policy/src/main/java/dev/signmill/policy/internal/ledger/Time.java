package dev.signmill.policy.internal.ledger;

/** The two clocks of a process. */
public interface Time {
    Time SYSTEM = new Time() {
        @Override
        public long wallMillis() {
            return System.currentTimeMillis();
        }

        @Override
        public long steadyMillis() {
            return Math.floorDiv(System.nanoTime(), 1_000_000);
        }
    };

    /** Since 1970. It may be set, either way. */
    long wallMillis();

    /** From any origin. It cannot be set. */
    long steadyMillis();
}
