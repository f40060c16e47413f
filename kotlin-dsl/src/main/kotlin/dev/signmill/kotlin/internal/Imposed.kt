package dev.signmill.kotlin.internal

import java.util.concurrent.atomic.AtomicReference

/** The command's guard, if it has one, and its caller. */
internal class Imposed(val guard: GuardAccess?, val caller: String) {
    companion object {
        val current = AtomicReference<Imposed?>()
    }
}
