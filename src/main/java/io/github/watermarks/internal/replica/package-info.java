/**
 * States for a stream engine that keeps them in a log: a snapshot, and a receipt for each change
 * since.
 */
@NullMarked
package io.github.watermarks.internal.replica;

import org.jspecify.annotations.NullMarked;
