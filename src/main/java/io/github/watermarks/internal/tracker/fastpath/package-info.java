/** All that gets past a window's lock. {@code FastPath} has the design. */
@NullMarked
package io.github.watermarks.internal.tracker.fastpath;

import org.jspecify.annotations.NullMarked;
