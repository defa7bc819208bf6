/** Folding by element or by slice, for numbers, elements and reducers alike. */
@NullMarked
package io.github.watermarks.internal.statistic.fold;

import org.jspecify.annotations.NullMarked;
