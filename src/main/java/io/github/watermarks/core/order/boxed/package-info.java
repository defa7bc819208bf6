/**
 * Max and min of the last n boxed numbers. No comparator is called, so they stay fast however many
 * windows and types an application uses.
 */
@NullMarked
package io.github.watermarks.core.order.boxed;

import org.jspecify.annotations.NullMarked;
