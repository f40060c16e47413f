package dev.signmill.kotlin

import dev.signmill.formats.ImportedKey
import dev.signmill.keystore.ExtendedKey
import dev.signmill.keystore.KeyInfo
import dev.signmill.keystore.KeyKind
import dev.signmill.pipeline.internal.threads.Log

/**
 * Stores what `KeyFiles.read` found, and logs its warnings. You wipe your own. Outside a script, this needs
 * `signmill-key-formats`.
 */
public fun Keys.importKey(name: String, key: ImportedKey, policy: PolicyOptions.() -> Unit = {}): KeyInfo {
    fun importHd(hd: ExtendedKey) = AutoCloseable(hd::wipe).use { importKey(name, hd, policy) }

    return when (key) {
        is ImportedKey.Seed -> importHd(ExtendedKey.fromSeed(key.bytes()))

        is ImportedKey.Extended -> importHd(ExtendedKey.fromBytes(key.bytes()).orElseThrow())

        is ImportedKey.Single ->
            importKey(name, key.key(), if (key.isUncompressed) KeyKind.UNCOMPRESSED else KeyKind.SINGLE, policy)
    }.also { saved -> key.warnings().forEach { Log.warn("key '${saved.name()}': $it") } }
}

/** Runs the block, and then wipes this key. */
public inline fun <T> ImportedKey.use(block: (ImportedKey) -> T): T = AutoCloseable(::wipe).use { block(this) }
