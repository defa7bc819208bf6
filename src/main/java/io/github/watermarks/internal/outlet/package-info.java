/** Delivery to subscribers of values that come whether they want them or not. */
@NullMarked
package io.github.watermarks.internal.outlet;

import org.jspecify.annotations.NullMarked;
