/** Keeps each key as a snapshot and a tail of records, as docs/kafka-format.md specifies. */
@NullMarked
package io.github.watermarks.kafka.internal.store;

import org.jspecify.annotations.NullMarked;
