/** A statistic that runs over a window: each kind stamps the elements and moves the horizon. */
@NullMarked
package io.github.watermarks.internal.timeline;

import org.jspecify.annotations.NullMarked;
