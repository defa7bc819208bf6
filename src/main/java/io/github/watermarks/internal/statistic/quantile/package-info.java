/** Exact quantiles, and the buckets behind approximate ones and distributions. */
@NullMarked
package io.github.watermarks.internal.statistic.quantile;

import org.jspecify.annotations.NullMarked;
