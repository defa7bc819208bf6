/**
 * Which elements count. A {@code Timeline} for each kind of window stamps the elements and says
 * which have left, and a {@code StatisticState} is what a statistic has to offer it.
 */
@NullMarked
package io.github.watermarks.core.window;

import org.jspecify.annotations.NullMarked;
