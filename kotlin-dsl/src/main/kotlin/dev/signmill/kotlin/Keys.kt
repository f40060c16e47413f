package dev.signmill.kotlin

import dev.signmill.crypto.SigningKey
import dev.signmill.keystore.ExtendedKey
import dev.signmill.keystore.KeyInfo
import dev.signmill.keystore.KeyKind
import dev.signmill.keystore.KeyPolicy
import dev.signmill.keystore.KeyStore
import dev.signmill.keystore.Scheme
import kotlin.jvm.optionals.getOrNull

/** The store, open to write, inside [Signmill.keys]. Each change is on disk when its call returns. */
@SignmillDsl
public class Keys internal constructor(
    /** For the rest of the store's methods, such as a backup. Neither keep it nor close it. */
    public val store: KeyStore,
) {
    /** Makes a key. A name that is taken is refused. */
    public fun generate(name: String, kind: KeyKind = KeyKind.SINGLE, policy: PolicyOptions.() -> Unit = {}): KeyInfo =
        store.generate(name, kind, PolicyOptions.of(policy))

    /** Makes the keys `base-1` to `base-count`, or none if one of those names is taken. */
    public fun generateSeries(
        base: String,
        count: Int,
        kind: KeyKind = KeyKind.SINGLE,
        policy: PolicyOptions.() -> Unit = {},
    ): Unit = store.generateSeries(base, count, kind, PolicyOptions.of(policy)) {}

    /** Stores a copy of a key. You wipe your own. */
    public fun importKey(
        name: String,
        key: SigningKey,
        kind: KeyKind = KeyKind.SINGLE,
        policy: PolicyOptions.() -> Unit = {},
    ): KeyInfo = store.importKey(name, key, kind, PolicyOptions.of(policy))

    /** Stores a copy of an HD key. You wipe your own. */
    public fun importKey(name: String, key: ExtendedKey, policy: PolicyOptions.() -> Unit = {}): KeyInfo =
        store.importKey(name, key, PolicyOptions.of(policy))

    /** The key of this name, or null. */
    public fun find(name: String): KeyInfo? = store.find(name).getOrNull()

    /** Stops a key, and its children, from signing. */
    public fun disable(name: String): KeyInfo = store.disable(name)

    /** Lets a key sign again. */
    public fun enable(name: String): KeyInfo = store.enable(name)

    /** Deletes a key, without asking. */
    public fun delete(name: String): Unit = store.delete(name)
}

/** What a new key may be used for. It cannot be changed later. */
@SignmillDsl
public class PolicyOptions private constructor() {
    /** All of them by default. */
    public var schemes: Set<Scheme> = KeyPolicy.DEFAULT.schemes

    /** Whether the secret may leave the store; no by default. */
    public var exportable: Boolean = KeyPolicy.DEFAULT.isExportable

    internal companion object {
        fun of(settings: PolicyOptions.() -> Unit): KeyPolicy =
            PolicyOptions().apply(settings).run { KeyPolicy.DEFAULT.withSchemes(schemes).withExportable(exportable) }
    }
}
