/** What the statistics by rank share: which quantiles are wanted, and how ranks give them. */
@NullMarked
package io.github.watermarks.core.ranks;

import org.jspecify.annotations.NullMarked;
