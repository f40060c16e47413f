package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.keystore.KeyInfo
import dev.signmill.keystore.KeyKind
import dev.signmill.keystore.KeyPolicy
import dev.signmill.keystore.Scheme
import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Result

// The Java types' accessors, as properties.

public val Result.id: Any? get() = id()

public val Result.Signed.signature: ByteArray get() = signature()

/** Null for Schnorr and Taproot. */
public val Result.Signed.recoveryId: Int? get() = recoveryId().let { if (it.isPresent) it.asInt else null }

public val Result.Recovered.publicKey: NonZeroPoint get() = publicKey()

public val Result.Failed.code: ErrorCode get() = code()

public val Result.Failed.message: String get() = message()

public val KeyInfo.name: String get() = name()

public val KeyInfo.publicKey: NonZeroPoint get() = publicKey()

public val KeyInfo.kind: KeyKind get() = kind()

public val KeyInfo.policy: KeyPolicy get() = policy()

public val KeyPolicy.schemes: Set<Scheme> get() = schemes()
