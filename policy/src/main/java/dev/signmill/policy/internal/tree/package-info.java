/** RFC 6962's Merkle tree, and its checkpoints as C2SP signed notes. */
@NullMarked
package dev.signmill.policy.internal.tree;

import org.jspecify.annotations.NullMarked;
