/** Sums, means, rates and regressions. */
@NullMarked
package io.github.watermarks.internal.statistic.sum;

import org.jspecify.annotations.NullMarked;
