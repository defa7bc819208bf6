/**
 * The door to the core, which picks the algorithm for a statistic over a window. The core is
 * internal, single-threaded, and free of Reactor.
 */
@NullMarked
package io.github.watermarks.core;

import org.jspecify.annotations.NullMarked;
