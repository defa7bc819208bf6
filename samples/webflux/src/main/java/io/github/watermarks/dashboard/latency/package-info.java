/** The service's measurements of its own latency. */
@NullMarked
package io.github.watermarks.dashboard.latency;

import org.jspecify.annotations.NullMarked;
