/** Resolve keys: from the cache on a worker, or from the disk on a courier. */
@NullMarked
package dev.signmill.pipeline.internal.keys;

import org.jspecify.annotations.NullMarked;
