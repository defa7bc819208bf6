/**
 * Lists in stamp order, and the partial results kept beside them. Nothing here knows a statistic.
 */
@NullMarked
package io.github.watermarks.internal.store;

import org.jspecify.annotations.NullMarked;
