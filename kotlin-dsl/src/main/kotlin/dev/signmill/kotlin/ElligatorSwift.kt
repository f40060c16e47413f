package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.crypto.ellswift.ElligatorSwift
import java.security.SecureRandom

/** A fresh ElligatorSwift encoding: 64 bytes that look random. */
public fun NonZeroPoint.toElligatorSwift(random: SecureRandom = SecureRandom()): ByteArray =
    ElligatorSwift.encode(this, random)

/** The point that any 64 bytes encode by ElligatorSwift; null for another length. */
public fun ByteArray.elligatorSwiftPointOrNull(): NonZeroPoint? = if (size == 64) ElligatorSwift.decode(this) else null
