/** The HTTP API of the series: reading requests, streaming events and refusing bad input. */
@NullMarked
package io.github.watermarks.dashboard.api;

import org.jspecify.annotations.NullMarked;
