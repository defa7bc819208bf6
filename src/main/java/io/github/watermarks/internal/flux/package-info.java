/** The operators: their subscribers, and demand. */
@NullMarked
package io.github.watermarks.internal.flux;

import org.jspecify.annotations.NullMarked;
