/** Statistics that merge: summaries, squares, weighted means, and the user's own reductions. */
@NullMarked
package io.github.watermarks.internal.statistic.sum;

import org.jspecify.annotations.NullMarked;
