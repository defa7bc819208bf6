/** Tumbling windows: which period an element belongs to, and when a period closes. */
@NullMarked
package io.github.watermarks.internal.period;

import org.jspecify.annotations.NullMarked;
