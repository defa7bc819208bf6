/** The processors that keep a window for each key. */
@NullMarked
package io.github.watermarks.kafka.internal.window;

import org.jspecify.annotations.NullMarked;
