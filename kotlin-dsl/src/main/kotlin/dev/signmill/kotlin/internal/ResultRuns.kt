package dev.signmill.kotlin.internal

import dev.signmill.pipeline.Result
import dev.signmill.pipeline.internal.emit.RunListener
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.FlowCollector
import org.reactivestreams.Subscription
import reactor.core.CoreSubscriber
import reactor.core.publisher.Flux
import reactor.util.concurrent.Queues

/** How far results may run ahead of their collector: one worker's batch. */
private const val AHEAD = 256

/** Brings one stream's results to a collector, which it wakes once for each run of them; `asFlow` would for each one. */
internal class ResultRuns :
    CoreSubscriber<Result>,
    RunListener {
    private val ready = Queues.get<Result>(AHEAD).get()
    private val news = Channel<Unit>(Channel.CONFLATED)
    private lateinit var subscription: Subscription

    @Volatile private var ended = false

    @Volatile private var failure: Throwable? = null

    /** The flux is the pipeline's own, which calls [onSubscribe] at once and says where its runs end. */
    suspend fun relay(results: Flux<Result>, collector: FlowCollector<Result>) {
        results.subscribe(this)
        try {
            var wanted = AHEAD
            do {
                if (wanted > 0) subscription.request(wanted.toLong())
                news.receive()
                val last = ended
                wanted = 0
                while (true) {
                    collector.emit(ready.poll() ?: break)
                    wanted++
                }
            } while (!last)
        } finally {
            subscription.cancel()
        }
        failure?.let { throw it }
    }

    override fun onSubscribe(subscription: Subscription) {
        this.subscription = subscription
    }

    override fun onNext(result: Result) {
        check(ready.offer(result)) { "more results came than were asked for" }
    }

    override fun onEndOfRun() {
        if (!ready.isEmpty()) news.trySend(Unit)
    }

    override fun onError(error: Throwable) {
        failure = error
        onComplete()
    }

    override fun onComplete() {
        ended = true
        news.trySend(Unit)
    }
}
