/** The highest and lowest elements of any window. */
@NullMarked
package io.github.watermarks.core.extreme;

import org.jspecify.annotations.NullMarked;
