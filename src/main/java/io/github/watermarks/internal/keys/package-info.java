/** The life of keys, for {@code perKey}, {@code livePerKey} and the keyed trackers alike. */
@NullMarked
package io.github.watermarks.internal.keys;

import org.jspecify.annotations.NullMarked;
