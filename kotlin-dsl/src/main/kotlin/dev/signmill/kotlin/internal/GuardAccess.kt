package dev.signmill.kotlin.internal

import dev.signmill.pipeline.PipelineBuilder
import dev.signmill.policy.Guard

/** How a `Signmill` gets at its guard, so that one without any needs no policy module. One thread at a time; it may block. */
internal interface GuardAccess : AutoCloseable {
    fun applyTo(settings: PipelineBuilder): PipelineBuilder
}

/** The application's own guard, or the command's, which they close. */
internal class LentGuard(private val guard: Guard) : GuardAccess {
    override fun applyTo(settings: PipelineBuilder) = settings.guard(guard)

    override fun close() = Unit
}

/** Opened when the pipeline starts. If that fails, the next request tries again. */
internal class OwnedGuard(private val named: Guard.Builder) : GuardAccess {
    private var guard: Guard? = null

    override fun applyTo(settings: PipelineBuilder) = settings.guard(guard ?: named.open().also { guard = it })

    override fun close() {
        guard?.close()
    }
}

/** The module is optional, and naming only paths compiles without it. */
internal fun guardBuilder(): Guard.Builder = try {
    Guard.builder()
} catch (e: NoClassDefFoundError) {
    throw IllegalStateException("a guard needs dev.signmill:signmill-policy; add it to your dependencies", e)
}
