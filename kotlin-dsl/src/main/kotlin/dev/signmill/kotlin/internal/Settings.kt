package dev.signmill.kotlin.internal

/** Applies a setting that was given. */
internal inline fun <R, V : Any> R.with(value: V?, set: R.(V) -> R): R = if (value == null) this else set(value)
