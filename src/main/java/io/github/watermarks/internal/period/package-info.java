/** Which periods are open, and when they close. */
@NullMarked
package io.github.watermarks.internal.period;

import org.jspecify.annotations.NullMarked;
