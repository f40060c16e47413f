package dev.signmill.kotlin

import dev.signmill.chains.Address
import dev.signmill.chains.Signable
import dev.signmill.crypto.NonZeroPoint
import dev.signmill.keystore.KeyInfo
import dev.signmill.keystore.KeyRef
import dev.signmill.keystore.KeyStore
import dev.signmill.keystore.KeyWrapper
import dev.signmill.keystore.Passphrase
import dev.signmill.keystore.internal.values.HdWarnings
import dev.signmill.kotlin.internal.LentGuard
import dev.signmill.kotlin.internal.LentStore
import dev.signmill.kotlin.internal.OwnedGuard
import dev.signmill.kotlin.internal.OwnedStore
import dev.signmill.kotlin.internal.Resources
import dev.signmill.kotlin.internal.ResultRuns
import dev.signmill.kotlin.internal.blocking
import dev.signmill.kotlin.internal.fluxIn
import dev.signmill.kotlin.internal.guardBuilder
import dev.signmill.kotlin.internal.publicKey
import dev.signmill.kotlin.internal.withCallers
import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Payload
import dev.signmill.pipeline.Pipeline
import dev.signmill.pipeline.Request
import dev.signmill.pipeline.Result
import dev.signmill.policy.Guard
import dev.signmill.policy.Policy
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.reactor.awaitSingle
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.withLock
import kotlinx.coroutines.withContext
import reactor.core.publisher.Flux
import java.nio.file.Path
import kotlin.jvm.optionals.getOrNull

/** Runs the block with a new [Signmill], and closes that at the end, however the block ends. */
public suspend fun <T> signmill(block: suspend Signmill.() -> T): T {
    val mill = Signmill()
    try {
        return mill.block()
    } finally {
        withContext(NonCancellable) { blocking(mill::close) }
    }
}

/**
 * A key store, a pipeline and perhaps a guard, each opened on first use. Say which with [store], [pipeline] and [guard]
 * before that.
 *
 * The calls for one request fail with `OVERLOADED` if the pipeline is full; [process] slows its source instead.
 *
 * Thread-safe. Nothing blocks a dispatcher except [close], which the [signmill] block calls for you on a thread for I/O.
 */
@SignmillDsl
public class Signmill internal constructor(private val resources: Resources) : AutoCloseable {
    /** So that callers who wait their turn hold no thread. */
    private val writing = Mutex()
    private val warnings = HdWarnings()

    /** For one that outlives a block. You close it. */
    public constructor() : this(Resources())

    /** Uses the store in a folder, and with [create] makes it if there is none. The characters are copied. */
    public fun store(folder: Path, passphrase: CharArray, create: Boolean = false) {
        val copy = Passphrase.of(passphrase)
        store(folder, copy, create, copy::close)
    }

    /** Uses the store in a folder, under your own key wrapper. */
    public fun store(folder: Path, wrapper: KeyWrapper, create: Boolean = false): Unit =
        store(folder, wrapper, create) {}

    private fun store(folder: Path, wrapper: KeyWrapper, create: Boolean, afterClose: () -> Unit) {
        fun created() = if (create && !KeyStore.exists(folder)) KeyStore.create(folder, wrapper) else null

        fun openReadOnly(): KeyStore {
            created()?.close()
            return KeyStore.openReadOnly(folder, wrapper)
        }
        resources.setStore(OwnedStore(::openReadOnly, { created() ?: KeyStore.open(folder, wrapper) }, afterClose))
    }

    /** Uses a store that you have opened, and close. */
    public fun store(store: KeyStore): Unit = resources.setStore(LentStore(store))

    /** Sets up the pipeline. */
    public fun pipeline(settings: PipelineOptions.() -> Unit): Unit =
        resources.setPipeline(PipelineOptions().apply(settings).builder(), null)

    /** Uses a pipeline that you have built, and close. Requests then have its store, its guard and its caller. */
    public fun pipeline(pipeline: Pipeline): Unit = resources.setPipeline(null, pipeline)

    /**
     * Signs only what the policy's file allows, follows its changes, and records each sign request in a folder that
     * `AuditLog.create` has made. The first request opens both, and throws as [Guard.Builder.open] does.
     */
    public fun guard(policy: Path, audit: Path): Unit =
        resources.setGuard(OwnedGuard(guardBuilder().policy(policy).audit(audit)))

    /** The same with a policy that never changes. */
    public fun guard(policy: Policy, audit: Path): Unit =
        resources.setGuard(OwnedGuard(guardBuilder().policy(policy).audit(audit)))

    /** Allows everything, and records it. */
    public fun guard(audit: Path): Unit = resources.setGuard(OwnedGuard(guardBuilder().audit(audit)))

    /** Uses a guard that you have opened, and close. */
    public fun guard(guard: Guard): Unit = resources.setGuard(LentGuard(guard))

    /** Whom the policy and the audit log take the requests to come from; `local` by default. */
    public fun caller(name: String): Unit = resources.setCaller(name)

    /**
     * Changes keys, and what follows sees the changes. Each block opens the store to write and holds its one writer's lock,
     * so make many changes in one. A block that has begun runs to its end, even if the caller is cancelled.
     */
    public suspend fun <T> keys(change: Keys.() -> T): T =
        writing.withLock { blocking { resources.store().write { Keys(it).change() } } }

    /** The key of this name, or null. */
    public suspend fun find(name: String): KeyInfo? = read { find(name).getOrNull() }

    /** The keys whose names start with the prefix, read as they are collected. */
    public fun list(prefix: String = ""): Flow<KeyInfo> =
        flow { read { list(prefix) }.use { keys -> keys.iterator().forEach { emit(it) } } }.flowOn(Dispatchers.IO)

    /** The public key of a stored key. For an HD key that is seldom meant, and a warning is logged. */
    public suspend fun publicKey(name: String): NonZeroPoint = read { publicKey(KeyRef.of(name), warnings) }

    /** The public key of a stored key's HD child at a path, or with `m` of the key itself. */
    public suspend fun publicKey(name: String, path: String = "m"): NonZeroPoint =
        read { publicKey(KeyRef.of(name, path), warnings) }

    /** The public form of an HD key or child, for `KeyFiles.toXpub`. */
    public suspend fun extendedPublicKey(name: String, path: String = "m"): ByteArray =
        read { extendedPublicKey(KeyRef.of(name, path).also { publicKey(it, warnings) }) }

    /** Signs with a stored key, or throws [RequestFailedException]. */
    public suspend fun sign(key: String, payload: Payload, options: SignOptions.() -> Unit = {}): Result.Signed =
        submit(signRequest(key, payload, options)).orThrow() as Result.Signed

    /** Signs a transaction, a PSBT, typed data or an authorization, or throws [RequestFailedException]. */
    public suspend fun sign(key: String, content: Signable, options: SignOptions.() -> Unit = {}): Result.Signed =
        sign(key, Payload.of(content), options)

    /** Whether a stored key made the signature. A request that is itself wrong throws [RequestFailedException]. */
    public suspend fun verify(
        key: String,
        payload: Payload,
        signature: ByteArray,
        options: VerifyOptions.() -> Unit = {},
    ): Boolean = isValid(verifyRequest(key, payload, signature, options))

    /** Whether the signature is valid under a public key. It needs no store. */
    public suspend fun verify(
        publicKey: NonZeroPoint,
        payload: Payload,
        signature: ByteArray,
        options: VerifyOptions.() -> Unit = {},
    ): Boolean = isValid(verifyRequest(publicKey, payload, signature, options))

    /** Whether the signer has an Ethereum, TRON or Bitcoin address. It needs no store. */
    public suspend fun verify(
        address: Address,
        payload: Payload,
        signature: ByteArray,
        options: VerifyOptions.() -> Unit = {},
    ): Boolean = isValid(verifyRequest(address, payload, signature, options))

    /** The public key of an ECDSA signature; null if none fits. A wrong request throws [RequestFailedException]. */
    public suspend fun recover(
        payload: Payload,
        signature: ByteArray,
        options: RecoverOptions.() -> Unit = {},
    ): NonZeroPoint? {
        val result = submit(recoverRequest(payload, signature, options))
        val noneFits = result is Result.Failed && result.code == ErrorCode.NOT_RECOVERABLE
        return if (noneFits) null else (result.orThrow() as Result.Recovered).publicKey
    }

    /** The result of one request, which may be a failure: `OVERLOADED`, at once, if the pipeline is full. */
    public suspend fun submit(request: Request): Result = started().submit(request).awaitSingle()

    /**
     * The results, in the order of the requests. Those are collected in the collector's context, and no faster than it
     * and the pipeline can take. If they fail, the results that are due come first. Cancelling frees the capacity.
     */
    public fun process(requests: Flow<Request>): Flow<Result> = results(requests, Pipeline::process)

    /** The results of a list, in its order. It may be longer than the pipeline's capacity. */
    public suspend fun process(requests: Iterable<Request>): List<Result> = process(requests.asFlow()).toList()

    /** As [process], with each result as soon as it is ready. */
    public fun processUnordered(requests: Flow<Request>): Flow<Result> = results(requests, Pipeline::processUnordered)

    /** Finishes the requests in flight, and closes what this has opened. It blocks. */
    override fun close(): Unit = resources.close()

    private suspend fun started() = resources.pipeline ?: blocking(resources::startPipeline)

    private suspend fun <T> read(query: KeyStore.() -> T): T = blocking { resources.store().reader().query() }

    private suspend fun isValid(request: Request) = (submit(request).orThrow() as Result.Verified).isValid

    private suspend fun Result.orThrow() =
        if (this is Result.Failed) throw RequestFailedException(this).withCallers() else this

    private fun results(requests: Flow<Request>, process: Pipeline.(Flux<Request>) -> Flux<Result>) = flow {
        val pipeline = started()
        coroutineScope { ResultRuns().relay(pipeline.process(requests.fluxIn(this)), this@flow) }
    }
}
