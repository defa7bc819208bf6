/**
 * The highest, lowest or summary of the last n values, or of the last minute, for Reactor.
 *
 * <p>A {@link io.github.watermarks.Window} says which elements count, and a method of {@link
 * io.github.watermarks.Watermarks} says what to compute over them. The result is an immutable
 * description, which runs as a {@code Flux} transformer or inside a thread-safe {@link
 * io.github.watermarks.Tracker}. {@link io.github.watermarks.HighWaterMark} is the tracker for
 * highs and lows, and each of the two has a form with a window for each key.
 *
 * <p>Everywhere, a null argument throws {@link NullPointerException} and one out of range throws
 * {@link IllegalArgumentException}, at the call and with the argument's name.
 */
@NullMarked
package io.github.watermarks;

import org.jspecify.annotations.NullMarked;
