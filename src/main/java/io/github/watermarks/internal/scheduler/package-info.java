/** A window's view of its scheduler: the clock, and the one timer that expiry needs. */
@NullMarked
package io.github.watermarks.internal.scheduler;

import org.jspecify.annotations.NullMarked;
