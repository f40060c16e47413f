/** The unpinned threads, on which anything may block. */
@NullMarked
package dev.signmill.pipeline.internal.threads;

import org.jspecify.annotations.NullMarked;
