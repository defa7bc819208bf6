/** The stored form of a tracker, which docs/snapshot-format.md specifies. It is free of Reactor. */
@NullMarked
package io.github.watermarks.internal.snapshot;

import org.jspecify.annotations.NullMarked;
