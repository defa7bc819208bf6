/** Exact quantiles for operators over a count window, where the oldest is always next to leave. */
@NullMarked
package io.github.watermarks.core.ranks.rings;

import org.jspecify.annotations.NullMarked;
