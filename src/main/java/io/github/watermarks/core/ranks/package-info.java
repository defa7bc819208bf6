/** Statistics by rank: exact quantiles from sorted numbers, and approximate ones from buckets. */
@NullMarked
package io.github.watermarks.core.ranks;

import org.jspecify.annotations.NullMarked;
