/** Breakouts of many symbols on Kafka Streams, through the loss of an instance. */
@NullMarked
package io.github.watermarks.breakouts;

import org.jspecify.annotations.NullMarked;
