/** Live flows: the latest result, whenever it changes. */
@NullMarked
package io.github.watermarks.internal.live;

import org.jspecify.annotations.NullMarked;
