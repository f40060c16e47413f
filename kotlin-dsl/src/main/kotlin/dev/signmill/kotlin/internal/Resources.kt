package dev.signmill.kotlin.internal

import dev.signmill.pipeline.Pipeline
import dev.signmill.pipeline.PipelineBuilder

/** What a `Signmill` has been told to use, and has opened. Thread-safe; only [startPipeline] and [close] block. */
internal class Resources(private var store: StoreAccess? = null) : AutoCloseable {
    private var settings: PipelineBuilder? = null
    private var storeIsInUse = false
    private var pipelineIsInUse = false
    private var closed = false

    /** Held while the pipeline starts or stops, so that this object's own monitor is never held for long. */
    private val lifecycle = Any()
    private var ownPipeline: Pipeline? = null

    @Volatile
    var pipeline: Pipeline? = null
        private set

    /** Takes the store over, even if it refuses it. */
    fun setStore(next: StoreAccess) {
        val unused =
            synchronized(this) {
                if (closed || storeIsInUse) next else store.also { store = next }
            }
        unused?.close()
        check(unused !== next) { "name the store before the first request or use of a key" }
    }

    @Synchronized
    fun setPipeline(settings: PipelineBuilder?, lent: Pipeline?) {
        check(!closed && !pipelineIsInUse && pipeline == null) { "set up the pipeline before the first request" }
        this.settings = settings
        pipeline = lent
    }

    @Synchronized
    fun store(): StoreAccess {
        check(!closed) { CLOSED }
        val named = checkNotNull(store) { "no store is named; call store(folder, passphrase) first" }
        storeIsInUse = true
        return named
    }

    fun startPipeline(): Pipeline = synchronized(lifecycle) {
        pipeline ?: takeSettings().build().also {
            ownPipeline = it
            pipeline = it
        }
    }

    @Synchronized
    private fun takeSettings(): PipelineBuilder {
        check(!closed) { CLOSED }
        pipelineIsInUse = true
        storeIsInUse = true
        return (settings ?: Pipeline.builder()).with(store) { store(it::reader) }
    }

    override fun close() {
        val access =
            synchronized(this) {
                closed = true
                store
            }
        access.use { synchronized(lifecycle) { ownPipeline?.close() } }
    }
}
