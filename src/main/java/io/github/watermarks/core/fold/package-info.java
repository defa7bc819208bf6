/** Statistics that fold whole elements, or more than one number of each, into partial results. */
@NullMarked
package io.github.watermarks.core.fold;

import org.jspecify.annotations.NullMarked;
