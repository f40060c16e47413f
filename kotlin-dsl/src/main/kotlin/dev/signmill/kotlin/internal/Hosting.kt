@file:JvmName("Hosting")

package dev.signmill.kotlin.internal

import dev.signmill.keystore.KeyStore
import dev.signmill.kotlin.Signmill
import java.util.function.Supplier

/** Not API: the [Signmill] that the command gives to a script. */
public fun signmillFor(openReadOnly: Supplier<KeyStore>, openToWrite: Supplier<KeyStore>): Signmill =
    Signmill(Resources(OwnedStore(openReadOnly::get, openToWrite::get)))
