package dev.signmill.kotlin.internal

import dev.signmill.pipeline.Request
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import reactor.core.publisher.Flux
import reactor.core.publisher.Operators
import java.util.concurrent.atomic.AtomicBoolean
import java.util.concurrent.atomic.AtomicLong
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn
import kotlin.coroutines.jvm.internal.CoroutineStackFrame

/**
 * The requests, collected in a child of the scope as they are asked for. With `asFlux` they would be collected outside
 * it, and could still be running after their collector had returned.
 */
internal fun Flow<Request>.fluxIn(scope: CoroutineScope): Flux<Request> = Flux.create { sink ->
    val asked = Channel<Unit>(Channel.CONFLATED)
    // The sink's own count leaves out what it has queued, and its queue has no bound.
    val demand = AtomicLong()
    // Most demand comes from within sink.next, when there is nobody to wake.
    val waiting = AtomicBoolean()
    sink.onRequest { count ->
        demand.accumulateAndGet(count, Operators::addCap)
        if (waiting.get()) asked.trySend(Unit)
    }
    val collecting =
        scope.launch {
            try {
                collect { request ->
                    if (demand.get() == 0L) {
                        waiting.set(true)
                        while (demand.get() == 0L) asked.receive()
                        waiting.set(false)
                    }
                    demand.decrementAndGet()
                    ensureActive()
                    sink.next(request)
                }
                sink.complete()
            } catch (e: Throwable) {
                ensureActive()
                sink.error(e)
            }
        }
    sink.onCancel { collecting.cancel() }
}

/** Runs blocking work on a thread that is meant for it. */
internal suspend fun <T> blocking(work: () -> T): T = try {
    withContext(Dispatchers.IO) { work() }
} catch (e: CancellationException) {
    throw e
} catch (e: Exception) {
    throw e.withCallers()
}

/** After a suspension the stack no longer shows who called, so that is added as a suppressed exception. */
internal suspend fun <E : Exception> E.withCallers(): E = suspendCoroutineUninterceptedOrReturn { continuation ->
    val frames = generateSequence(continuation as? CoroutineStackFrame) { it.callerFrame }
    val callers = Throwable("called from")
    callers.stackTrace = frames.mapNotNull { it.getStackTraceElement() }.toList().toTypedArray()
    apply { addSuppressed(callers) }
}
