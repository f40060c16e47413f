/** The secp256k1 base field in ten 26-bit limbs, for people who build their own formulas. */
@NullMarked
package dev.signmill.crypto.field;

import org.jspecify.annotations.NullMarked;
