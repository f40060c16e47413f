package dev.signmill.kotlin.internal

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.keystore.KeyRef
import dev.signmill.keystore.KeyStore
import dev.signmill.keystore.internal.values.HdWarnings
import dev.signmill.pipeline.internal.threads.Log

/** An address is made from it, so a path that leads astray is warned of as in signing. It blocks. */
internal fun KeyStore.publicKey(ref: KeyRef, warnings: HdWarnings): NonZeroPoint = lease(ref).use { lease ->
    warnings.next(ref, lease.info().kind(), lease.depth())?.let(Log::warn)
    lease.publicKey()
}
