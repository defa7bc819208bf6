/** What a statistic has to offer, so that it runs over every kind of window. */
@NullMarked
package io.github.watermarks.internal.statistic;

import org.jspecify.annotations.NullMarked;
