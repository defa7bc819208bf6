/** How many different values there are. */
@NullMarked
package io.github.watermarks.internal.statistic.distinct;

import org.jspecify.annotations.NullMarked;
