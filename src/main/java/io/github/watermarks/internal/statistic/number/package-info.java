/** What the statistics by number share: reading the number, and storage by element or by slice. */
@NullMarked
package io.github.watermarks.internal.statistic.number;

import org.jspecify.annotations.NullMarked;
