package dev.signmill.policy.internal.judging;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the rules say of a request. The limits have yet to speak.
 *
 * @param denial null if it is allowed
 * @param rules those that allow it
 * @param approvers those whose approvals these rules counted
 */
public record Ruling(@Nullable Denial denial, List<String> rules, List<String> approvers) {
    /** Where there is no policy, or the request never reached it. */
    public static final Ruling UNJUDGED = new Ruling(null, List.of(), List.of());

    public static Ruling refusing(Denial.Code code, String text) {
        return new Ruling(new Denial(code, text), List.of(), List.of());
    }
}
