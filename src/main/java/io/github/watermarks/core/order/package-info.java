/**
 * Statistics by order: max, min, both, and new marks. Their results are the elements themselves.
 */
@NullMarked
package io.github.watermarks.core.order;

import org.jspecify.annotations.NullMarked;
