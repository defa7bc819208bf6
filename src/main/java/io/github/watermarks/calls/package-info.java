/**
 * Timeouts and hedged calls that follow the live latency. A null argument throws {@link
 * NullPointerException}.
 *
 * @since 0.4.0
 */
@NullMarked
package io.github.watermarks.calls;

import org.jspecify.annotations.NullMarked;
