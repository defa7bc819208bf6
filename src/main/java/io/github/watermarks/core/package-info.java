/**
 * Windows and statistics. Internal: nothing here is API.
 *
 * <p>Everything is single-threaded and free of Reactor. A {@code Timeline} decides which elements
 * are in the window, an {@code Aggregate} computes over them, and {@code Sliding} joins the two.
 */
@NullMarked
package io.github.watermarks.core;

import org.jspecify.annotations.NullMarked;
