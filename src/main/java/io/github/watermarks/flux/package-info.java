/** Subscribers, demand and timers around the core. Internal: nothing here is API. */
@NullMarked
package io.github.watermarks.flux;

import org.jspecify.annotations.NullMarked;
