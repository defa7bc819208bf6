/** Raises an alarm when too many requests are bad. */
@NullMarked
package io.github.watermarks.spring.internal.objective;

import org.jspecify.annotations.NullMarked;
