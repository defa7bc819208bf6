/** Tumbling windows: which period an element belongs to, and when a period closes. */
@NullMarked
package io.github.watermarks.core.period;

import org.jspecify.annotations.NullMarked;
