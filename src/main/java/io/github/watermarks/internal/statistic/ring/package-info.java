/** The special paths of operators over count windows, which need no stamps. */
@NullMarked
package io.github.watermarks.internal.statistic.ring;

import org.jspecify.annotations.NullMarked;
