package dev.signmill.chains;

import java.util.List;

/** A transaction or message that was decoded strictly. Immutable. Only this library's classes can be signed. */
public interface Signable {
    /** What signing would allow, as far as it can be told with no key: change then counts as a payment. */
    List<Effect> effects();
}
