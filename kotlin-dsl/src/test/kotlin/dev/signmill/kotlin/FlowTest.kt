package dev.signmill.kotlin

import dev.signmill.pipeline.Request
import dev.signmill.pipeline.Result
import io.micrometer.core.instrument.simple.SimpleMeterRegistry
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path

class FlowTest {
    @TempDir
    lateinit var folder: Path

    private val registry = SimpleMeterRegistry()

    private fun request(number: Int) = signRequest("hot", payload(number)) { id = number }

    private fun inFlight() = registry.get("signmill.in.flight").gauge().value().toInt()

    @Test
    fun `results come in order, or all of them as they are ready`() = withHotKey(folder) {
        pipeline { capacity = 64 }
        val requests = (1..1_000).asFlow().map(::request)
        assertThat(process(requests).toList().map { it.id }).isEqualTo((1..1_000).toList())
        assertThat(processUnordered(requests).toList().map { it.id }.toSet()).isEqualTo((1..1_000).toSet())
        assertThat(process((1..1_000).map(::request)).map { it.id }).isEqualTo((1..1_000).toList())
    }

    @Test
    fun `a stalled collector slows the source, and cancelling frees the capacity`() = withHotKey(folder) {
        pipeline {
            capacity = 100
            meters = registry
        }
        var emitted = 0
        val endless = flow { while (true) emit(request(emitted++)) }
        coroutineScope {
            val stalled = launch { process(endless).collect { awaitCancellation() } }
            // A stream's share is 38, and it takes more only when it is down to 28.
            while (emitted < 256 + 29 || inFlight() < 29) delay(10)
            delay(300)
            assertThat(emitted).isLessThanOrEqualTo(256 + 100 + 2)
            assertThat(inFlight()).isLessThanOrEqualTo(100)
            stalled.cancelAndJoin()
        }
        while (inFlight() > 0) delay(10)
        assertThat(process(endless).first()).isInstanceOf(Result.Signed::class.java)
    }

    @Test
    fun `a source that is faster than admission never runs ahead`() = withHotKey(folder) {
        pipeline { capacity = 100 }
        val ready = request(1)
        var ahead = 0
        flow { repeat(5_000) { emit(ready.also { ahead++ }) } }.let(::process).collect {
            assertThat(ahead--).isLessThanOrEqualTo(256 + 100 + 2)
        }
    }

    @Test
    fun `the source runs in the collector's context, and has ended when the collector returns`() = withHotKey(folder) {
        var name: CoroutineName? = null
        var cleanedUp = false
        val source = flow {
            try {
                name = currentCoroutineContext()[CoroutineName]
                emit(request(1))
                awaitCancellation()
            } finally {
                withContext(NonCancellable) { delay(100) }
                cleanedUp = true
            }
        }
        withContext(CoroutineName("caller")) { process(source).first() }
        assertThat(name).isEqualTo(CoroutineName("caller"))
        assertThat(cleanedUp).isTrue()
    }

    @Test
    fun `if the source fails or times out, the results that are due come first`() = withHotKey(folder) {
        val seen = mutableListOf<Result>()
        val failing = flow {
            repeat(500) { emit(request(it)) }
            throw ArithmeticException("source")
        }
        assertThat(assertThrows<ArithmeticException> { process(failing).toList(seen) }).hasMessage("source")
        assertThat(seen).hasSize(500)
        assertThrows<TimeoutCancellationException> {
            process(flow<Request> { withTimeout(10) { awaitCancellation() } }).toList()
        }
    }
}
