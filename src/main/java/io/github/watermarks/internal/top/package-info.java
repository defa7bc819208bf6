/** The keys with the highest results. */
@NullMarked
package io.github.watermarks.internal.top;

import org.jspecify.annotations.NullMarked;
