package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.keystore.KeyInfo
import dev.signmill.keystore.KeyKind
import dev.signmill.keystore.KeyPolicy
import dev.signmill.keystore.Scheme
import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Result
import kotlin.jvm.optionals.getOrNull

// The Java types' accessors, as properties.

public val Result.id: Any? get() = id()

/** Empty for a PSBT, which holds its signatures. */
public val Result.Signed.signature: ByteArray get() = signature()

/** Null for Schnorr, Taproot and a PSBT. */
public val Result.Signed.recoveryId: Int? get() = recoveryId().let { if (it.isPresent) it.asInt else null }

/** Ready to broadcast. Null for what is no transaction, and for a PSBT unless it was finalized and complete. */
public val Result.Signed.signedTransaction: String? get() = signedTransaction().getOrNull()

/** Null when [signedTransaction] is. */
public val Result.Signed.transactionId: String? get() = transactionId().getOrNull()

/** The sender of an Ethereum transaction; null for all else. */
public val Result.Signed.from: String? get() = from().getOrNull()

/** The PSBT with the key's signatures; null for all else. */
public val Result.Signed.psbt: String? get() = psbt().getOrNull()

/** The indexes of a PSBT's inputs that the key signed; empty for all else. */
public val Result.Signed.signedInputs: List<Int> get() = signedInputs()

public val Result.Recovered.publicKey: NonZeroPoint get() = publicKey()

public val Result.Failed.code: ErrorCode get() = code()

public val Result.Failed.message: String get() = message()

public val KeyInfo.name: String get() = name()

public val KeyInfo.publicKey: NonZeroPoint get() = publicKey()

public val KeyInfo.kind: KeyKind get() = kind()

public val KeyInfo.policy: KeyPolicy get() = policy()

public val KeyPolicy.schemes: Set<Scheme> get() = schemes()
