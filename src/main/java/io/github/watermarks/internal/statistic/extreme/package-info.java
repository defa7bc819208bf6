/** The highest and lowest elements of any window. */
@NullMarked
package io.github.watermarks.internal.statistic.extreme;

import org.jspecify.annotations.NullMarked;
