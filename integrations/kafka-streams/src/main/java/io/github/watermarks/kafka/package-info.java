/**
 * The library's statistics on Kafka Streams. Start at {@link
 * io.github.watermarks.kafka.KafkaWatermarks}.
 */
@NullMarked
package io.github.watermarks.kafka;

import org.jspecify.annotations.NullMarked;
