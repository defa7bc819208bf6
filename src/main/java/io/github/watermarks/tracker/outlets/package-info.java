/** Delivery to subscribers of values that come whether they want them or not. */
@NullMarked
package io.github.watermarks.tracker.outlets;

import org.jspecify.annotations.NullMarked;
