/** Statistics that merge: summaries, squares, weighted means, and the user's own reductions. */
@NullMarked
package io.github.watermarks.core.sum;

import org.jspecify.annotations.NullMarked;
