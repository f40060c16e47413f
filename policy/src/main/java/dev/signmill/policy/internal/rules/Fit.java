package dev.signmill.policy.internal.rules;

/** How far an effect gets through a rule: the first part that it fails, from the farthest miss to the nearest. */
public enum Fit {
    KIND,
    CHAIN,
    ASSET,
    TARGET,
    SELECTOR,
    DOMAIN,
    PRIMARY_TYPE,
    PATH,
    /** All but the amounts, which are judged over the whole request. */
    WHOLE
}
