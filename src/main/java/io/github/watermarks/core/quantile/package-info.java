/** Exact quantiles, and the buckets behind approximate ones and distributions. */
@NullMarked
package io.github.watermarks.core.quantile;

import org.jspecify.annotations.NullMarked;
