/** Turns observations into the figures of each series. */
@NullMarked
package io.github.watermarks.spring.internal.latency;

import org.jspecify.annotations.NullMarked;
