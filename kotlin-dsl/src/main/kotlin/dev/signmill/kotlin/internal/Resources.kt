package dev.signmill.kotlin.internal

import dev.signmill.pipeline.Pipeline
import dev.signmill.pipeline.PipelineBuilder

/** What a `Signmill` has been told to use, and has opened. Thread-safe; only [startPipeline] and [close] block. */
internal class Resources(private var store: StoreAccess? = null) : AutoCloseable {
    private val imposed = Imposed.current.get()
    private var guard = imposed?.guard
    private var caller = imposed?.caller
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
        if (lent != null) {
            check(imposed == null) {
                "a pipeline of the script's own would go round the command's --policy, --audit and --caller; " +
                    "use pipeline { }"
            }
            check(guard == null && caller == null) { LENT_PIPELINE }
        }
        this.settings = settings
        pipeline = lent
    }

    /** It has not been opened, so one that is refused or replaced needs no closing. */
    @Synchronized
    fun setGuard(next: GuardAccess) {
        check(imposed?.guard == null) {
            "the command's --policy and --audit are in force, and a script cannot replace them; remove guard(...)"
        }
        requireUnstarted("guard")
        guard = next
    }

    @Synchronized
    fun setCaller(name: String) {
        check(imposed == null || imposed.caller == name) {
            "the command says who the caller is, and a script cannot; remove caller(...), and give --caller"
        }
        requireUnstarted("caller")
        // So that a bad name throws here, and not at the first request.
        Pipeline.builder().caller(name)
        caller = name
    }

    private fun requireUnstarted(what: String) {
        check(!closed && !pipelineIsInUse) { "name the $what before the first request" }
        check(pipeline == null) { LENT_PIPELINE }
    }

    @Synchronized
    fun store(): StoreAccess {
        check(!closed) { CLOSED }
        val named = checkNotNull(store) { "no store is named; call store(folder, passphrase) first" }
        storeIsInUse = true
        return named
    }

    fun startPipeline(): Pipeline = synchronized(lifecycle) {
        pipeline ?: takeSettings().with(guard) { it.applyTo(this) }.build().also {
            ownPipeline = it
            pipeline = it
        }
    }

    /** From here on no setting changes. */
    @Synchronized
    private fun takeSettings(): PipelineBuilder {
        check(!closed) { CLOSED }
        pipelineIsInUse = true
        storeIsInUse = true
        return (settings ?: Pipeline.builder()).with(store) { store(it::reader) }.with(caller, PipelineBuilder::caller)
    }

    override fun close() {
        val access =
            synchronized(this) {
                closed = true
                store
            }
        access.use { synchronized(lifecycle) { guard.use { ownPipeline?.close() } } }
    }
}

private const val LENT_PIPELINE = "a pipeline that you built has its own guard and caller; give them to its builder"
