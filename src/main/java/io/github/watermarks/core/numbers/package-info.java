/** What the statistics by number share: reading a number, and folding numbers or slices of them. */
@NullMarked
package io.github.watermarks.core.numbers;

import org.jspecify.annotations.NullMarked;
