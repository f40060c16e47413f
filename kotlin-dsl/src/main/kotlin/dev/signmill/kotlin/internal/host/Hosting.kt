@file:JvmName("Hosting")

package dev.signmill.kotlin.internal.host

import dev.signmill.keystore.KeyStore
import dev.signmill.kotlin.Signmill
import dev.signmill.kotlin.internal.Imposed
import dev.signmill.kotlin.internal.LentGuard
import dev.signmill.kotlin.internal.OwnedStore
import dev.signmill.kotlin.internal.Resources
import dev.signmill.policy.Guard
import java.util.function.Supplier

/** Not API: the [Signmill] that the command gives to a script. */
public fun signmillFor(openReadOnly: Supplier<KeyStore>, openToWrite: Supplier<KeyStore>): Signmill =
    Signmill(Resources(OwnedStore(openReadOnly::get, openToWrite::get)))

/** Not API: binds every [Signmill] that this process makes from now on, as a script can make its own on any thread. */
public fun impose(guard: Guard?, caller: String) {
    check(Imposed.current.compareAndSet(null, Imposed(guard?.let(::LentGuard), caller))) {
        "the command has named the guard and the caller already"
    }
}
