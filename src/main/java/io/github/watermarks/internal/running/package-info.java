/**
 * Runs a window for each key through time, for what has to see each expiry: alarms and the highest
 * keys.
 */
@NullMarked
package io.github.watermarks.internal.running;

import org.jspecify.annotations.NullMarked;
