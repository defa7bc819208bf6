/** Picks the algorithm for a statistic over a window, and composes statistics. */
@NullMarked
package io.github.watermarks.internal.plan;

import org.jspecify.annotations.NullMarked;
