/** What time it is, which timestamps to believe, and which period an instant is in. */
@NullMarked
package io.github.watermarks.internal.time;

import org.jspecify.annotations.NullMarked;
