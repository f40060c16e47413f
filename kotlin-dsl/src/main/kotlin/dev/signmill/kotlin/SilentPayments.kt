package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.crypto.SigningKey
import dev.signmill.crypto.silentpayments.SilentAddress
import dev.signmill.crypto.silentpayments.SilentPayment
import dev.signmill.crypto.silentpayments.SilentScanner
import kotlin.jvm.optionals.getOrNull

/** A scanner for these labels, such as `1..customers`. `use { }` wipes its copy of the scan key. */
public fun silentScanner(
    scanKey: SigningKey,
    spendKey: NonZeroPoint,
    labels: Iterable<Int> = emptyList(),
): SilentScanner = SilentScanner.of(scanKey, spendKey, *labels.toList().toIntArray())

/** Null unless this is a silent payment address for the network. */
public fun String.toSilentAddressOrNull(network: SilentAddress.Network = SilentAddress.Network.MAIN): SilentAddress? =
    SilentAddress.parse(this, network).getOrNull()

/** Of the address that was paid: 0 for change, and null for the one without a label. */
public val SilentPayment.label: Int? get() = label().takeIf { it.isPresent }?.asInt
