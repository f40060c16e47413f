package dev.signmill.kotlin.script

import dev.signmill.kotlin.Signmill
import kotlin.script.experimental.annotations.KotlinScript
import kotlin.script.experimental.api.ScriptAcceptedLocation
import kotlin.script.experimental.api.ScriptCompilationConfiguration
import kotlin.script.experimental.api.acceptedLocations
import kotlin.script.experimental.api.defaultImports
import kotlin.script.experimental.api.ide
import kotlin.script.experimental.api.implicitReceivers

/** A `.signmill.kts` script. It runs inside a [Signmill] that has the command's store and guard. */
@KotlinScript(
    displayName = "Signmill script",
    fileExtension = "signmill.kts",
    compilationConfiguration = SignmillScriptCompilation::class,
)
public abstract class SignmillScript(
    /** The arguments after the script's name. */
    public val args: Array<String>,
)

internal object SignmillScriptCompilation : ScriptCompilationConfiguration({
    implicitReceivers(Signmill::class)
    defaultImports(
        "dev.signmill.chains.*",
        "dev.signmill.chains.addresses.*",
        "dev.signmill.chains.bitcoin.*",
        "dev.signmill.chains.ethereum.*",
        "dev.signmill.chains.tron.*",
        "dev.signmill.crypto.*",
        "dev.signmill.crypto.ellswift.*",
        "dev.signmill.crypto.musig.*",
        "dev.signmill.crypto.silentpayments.*",
        "dev.signmill.formats.*",
        "dev.signmill.keystore.*",
        "dev.signmill.kotlin.*",
        "dev.signmill.pipeline.*",
        "dev.signmill.pipeline.Result",
        "dev.signmill.policy.*",
        "kotlin.io.path.*",
        "kotlin.time.Duration.Companion.days",
        "kotlin.time.Duration.Companion.hours",
        "kotlin.time.Duration.Companion.minutes",
        "kotlin.time.Duration.Companion.seconds",
        "kotlinx.coroutines.*",
        "kotlinx.coroutines.flow.*",
    )
    ide { acceptedLocations(ScriptAcceptedLocation.Everywhere) }
}) {
    private fun readResolve(): Any = SignmillScriptCompilation
}
