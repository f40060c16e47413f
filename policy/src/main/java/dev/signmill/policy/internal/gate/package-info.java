/** A policy and an audit log in force: what the pipeline's stages call. */
@NullMarked
package dev.signmill.policy.internal.gate;

import org.jspecify.annotations.NullMarked;
