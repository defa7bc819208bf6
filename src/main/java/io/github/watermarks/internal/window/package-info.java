/** The description of a window: which elements count. */
@NullMarked
package io.github.watermarks.internal.window;

import org.jspecify.annotations.NullMarked;
