/** Approximate quantiles, which count the numbers in buckets. */
@NullMarked
package io.github.watermarks.core.ranks.approximate;

import org.jspecify.annotations.NullMarked;
