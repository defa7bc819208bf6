/** The operators: their subscribers, and demand. */
@NullMarked
package io.github.watermarks.flux;

import org.jspecify.annotations.NullMarked;
