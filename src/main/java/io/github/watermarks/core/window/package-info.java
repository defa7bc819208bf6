/**
 * Which elements count, and what a statistic must offer. Each {@code WindowKind} opens a {@code
 * Timeline}, which runs any {@code StatisticState}.
 */
@NullMarked
package io.github.watermarks.core.window;

import org.jspecify.annotations.NullMarked;
