package dev.signmill.kotlin

/**
 * Marks Signmill's builders, so that a call inside one cannot reach the one around it by accident. A builder is for
 * its block alone, and is not thread-safe.
 */
@DslMarker
public annotation class SignmillDsl
