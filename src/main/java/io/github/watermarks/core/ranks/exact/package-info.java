/** Exact quantiles, which keep every number in some kind of order. */
@NullMarked
package io.github.watermarks.core.ranks.exact;

import org.jspecify.annotations.NullMarked;
