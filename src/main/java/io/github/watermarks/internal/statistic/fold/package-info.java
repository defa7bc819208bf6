/** Statistics that fold whole elements, or more than one number of each, into partial results. */
@NullMarked
package io.github.watermarks.internal.statistic.fold;

import org.jspecify.annotations.NullMarked;
