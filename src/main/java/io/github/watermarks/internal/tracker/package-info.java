/** Windows that many threads share: their locks and stripes, their keys, and their subscribers. */
@NullMarked
package io.github.watermarks.internal.tracker;

import org.jspecify.annotations.NullMarked;
