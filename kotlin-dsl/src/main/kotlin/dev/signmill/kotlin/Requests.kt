package dev.signmill.kotlin

import dev.signmill.chains.Address
import dev.signmill.chains.Signable
import dev.signmill.crypto.NonZeroPoint
import dev.signmill.keystore.KeyPath
import dev.signmill.keystore.KeyRef
import dev.signmill.keystore.Scheme
import dev.signmill.kotlin.internal.with
import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Payload
import dev.signmill.pipeline.RecoverRequest
import dev.signmill.pipeline.Request
import dev.signmill.pipeline.SignRequest
import dev.signmill.pipeline.SignatureFormat
import dev.signmill.pipeline.VerifyRequest
import java.time.Instant
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** A request to sign with a stored key, for [Signmill.process] or [Signmill.submit]. */
public fun signRequest(key: String, payload: Payload, options: SignOptions.() -> Unit = {}): Request =
    SignOptions().apply(options).request(key, payload)

/** A request to sign a transaction, a PSBT, typed data or an authorization. */
public fun signRequest(key: String, content: Signable, options: SignOptions.() -> Unit = {}): Request =
    signRequest(key, Payload.of(content), options)

/** What an approver signs, so that a policy allows this [signRequest] until then. */
public fun Request.approvalText(expires: Instant): String {
    require(this is SignRequest) { "only a well-formed request to sign can be approved" }
    return approvalText(expires)
}

/** A request to verify under a stored key's public key. */
public fun verifyRequest(
    key: String,
    payload: Payload,
    signature: ByteArray,
    options: VerifyOptions.() -> Unit = {},
): Request = VerifyOptions().apply(options).request(key, payload, signature)

/** A request to verify under a public key, which needs no store. */
public fun verifyRequest(
    publicKey: NonZeroPoint,
    payload: Payload,
    signature: ByteArray,
    options: VerifyOptions.() -> Unit = {},
): Request = VerifyOptions().apply(options).request(publicKey, payload, signature)

/** A request to verify that the signer has an Ethereum, TRON or Bitcoin address, which needs no store. */
public fun verifyRequest(
    address: Address,
    payload: Payload,
    signature: ByteArray,
    options: VerifyOptions.() -> Unit = {},
): Request = VerifyOptions().apply(options).keyless(Request.verify(address, payload, signature))

/** A request to find the public key of an ECDSA signature, which needs a recovery id, or a format with one. */
public fun recoverRequest(payload: Payload, signature: ByteArray, options: RecoverOptions.() -> Unit = {}): Request =
    RecoverOptions().apply(options).request(payload, signature)

/** The optional fields of a request, named as on the wire. One that is wrong fails the request, and does not throw. */
@SignmillDsl
public sealed class RequestOptions {
    /** Any object of yours, carried through to the result. */
    public var id: Any? = null

    /** How long after its admission the request fails with `DEADLINE_EXCEEDED`. */
    public var deadline: Duration? = null

    /** Of an ECDSA signature; compact by default, or Ethereum's for typed data. */
    public var format: SignatureFormat? = null

    internal fun finish(request: Request): Request =
        request.with(id, Request::withId).with(deadline?.toJavaDuration(), Request::withDeadline)

    /** A request that names the key, or its child at the path; a refused one if that is no path. */
    internal inline fun naming(key: String, path: String?, request: (KeyRef) -> Request): Request {
        val steps =
            try {
                path?.let(KeyPath::parse) ?: KeyPath.EMPTY
            } catch (e: IllegalArgumentException) {
                return refused(e.message.orEmpty())
            }
        return request(KeyRef(key, steps))
    }

    internal fun refused(message: String): Request = finish(Request.refused(ErrorCode.BAD_REQUEST, message))
}

/** The options of [signRequest] and [Signmill.sign]. */
public class SignOptions internal constructor() : RequestOptions() {
    /** Null until it is set: a PSBT takes none. */
    private var chosenScheme: Scheme? = null

    public var scheme: Scheme
        get() = chosenScheme ?: Scheme.ECDSA
        set(value) {
            chosenScheme = value
        }

    /** The child of an HD key, such as `m/44'/60'/0'/0/7`. */
    public var path: String? = null

    /** 32 bytes of BIP-340's auxiliary randomness (else fresh), or RFC 6979's extra data (else none). */
    public var aux: ByteArray? = null

    /** The root of the script tree that Taproot's tweak commits to. */
    public var merkleRoot: ByteArray? = null

    /** Whether to grind ECDSA for a low R, as Bitcoin Core does. */
    public var lowR: Boolean = false

    /** For a rule that asks for them, in the form of [SignRequest.withApprovals]. */
    public var approvals: List<String> = emptyList()

    internal fun request(key: String, payload: Payload): Request = naming(key, path) {
        Request
            .sign(it, payload)
            .with(chosenScheme, SignRequest::withScheme)
            .withLowR(lowR)
            .with(approvals.ifEmpty { null }, SignRequest::withApprovals)
            .with(format, SignRequest::withFormat)
            .with(aux, SignRequest::withAux)
            .with(merkleRoot, SignRequest::withMerkleRoot)
            .let(::finish)
    }
}

/** The options of [verifyRequest] and [Signmill.verify]. */
public class VerifyOptions internal constructor() : RequestOptions() {
    public var scheme: Scheme = Scheme.ECDSA

    /** The child of a stored HD key. */
    public var path: String? = null

    /** The root of the script tree that Taproot's tweak commits to. */
    public var merkleRoot: ByteArray? = null

    /** Whether to accept an ECDSA signature with a high S. */
    public var allowHighS: Boolean = false

    internal fun request(key: String, payload: Payload, signature: ByteArray): Request =
        naming(key, path) { configured(Request.verify(it, payload, signature)) }

    internal fun request(publicKey: NonZeroPoint, payload: Payload, signature: ByteArray): Request =
        keyless(Request.verify(publicKey, payload, signature))

    @JvmSynthetic
    internal fun keyless(request: VerifyRequest): Request =
        if (path == null) configured(request) else refused("path is for a stored key, not a public key or an address")

    private fun configured(request: VerifyRequest): Request = request
        .withScheme(scheme)
        .withAllowHighS(allowHighS)
        .with(format, VerifyRequest::withFormat)
        .with(merkleRoot, VerifyRequest::withMerkleRoot)
        .let(::finish)
}

/** The options of [recoverRequest] and [Signmill.recover]. */
public class RecoverOptions internal constructor() : RequestOptions() {
    /** 0 to 3; the Ethereum and Bitcoin formats carry their own. */
    public var recoveryId: Int? = null

    internal fun request(payload: Payload, signature: ByteArray): Request = Request
        .recover(payload, signature)
        .with(format, RecoverRequest::withFormat)
        .with(recoveryId, RecoverRequest::withRecoveryId)
        .let(::finish)
}
