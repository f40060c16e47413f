package dev.signmill.kotlin.internal

import dev.signmill.keystore.KeyStore

/** How a `Signmill` gets at its store. Thread-safe; every method may block. */
internal interface StoreAccess : AutoCloseable {
    fun reader(): KeyStore

    fun <T> write(change: (KeyStore) -> T): T
}

/** The application's own store, which it closes. */
internal class LentStore(private val store: KeyStore) : StoreAccess {
    override fun reader() = store

    override fun <T> write(change: (KeyStore) -> T) = change(store)

    override fun close() = Unit
}

/**
 * Signs from a read-only view, and holds the writer's lock for one change at a time. So a program that runs for days
 * never keeps an operator from disabling a key.
 */
internal class OwnedStore(
    private val openReadOnly: () -> KeyStore,
    private val openToWrite: () -> KeyStore,
    private val afterClose: () -> Unit = {},
) : StoreAccess {
    private val writing = Any()
    private var view: KeyStore? = null
    private var closed = false

    @Synchronized
    override fun reader(): KeyStore {
        check(!closed) { CLOSED }
        return view ?: openReadOnly().also { view = it }
    }

    override fun <T> write(change: (KeyStore) -> T): T = synchronized(writing) {
        // Opened under the reader's monitor, as either may be the one that creates the store.
        val writer =
            synchronized(this) {
                check(!closed) { CLOSED }
                openToWrite()
            }
        AutoCloseable(::refresh).use { writer.use(change) }
    }

    @Synchronized
    private fun refresh() {
        view?.refresh()
    }

    /** Waits for a change that is under way. */
    override fun close() = synchronized(writing) {
        synchronized(this) {
            closed = true
            AutoCloseable(afterClose).use { view?.close() }
            view = null
        }
    }
}

internal const val CLOSED = "this Signmill is closed"
