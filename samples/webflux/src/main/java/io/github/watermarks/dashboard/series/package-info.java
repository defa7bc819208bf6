/** The named series: their trackers, their gauges and the file that keeps them. */
@NullMarked
package io.github.watermarks.dashboard.series;

import org.jspecify.annotations.NullMarked;
