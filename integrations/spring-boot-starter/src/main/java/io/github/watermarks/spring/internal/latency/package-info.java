/** The latencies of each series, and how many requests are in flight. */
@NullMarked
package io.github.watermarks.spring.internal.latency;

import org.jspecify.annotations.NullMarked;
