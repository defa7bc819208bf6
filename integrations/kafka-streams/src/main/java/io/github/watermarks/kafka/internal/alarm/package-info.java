/** The processor that keeps an alarm for each key. */
@NullMarked
package io.github.watermarks.kafka.internal.alarm;

import org.jspecify.annotations.NullMarked;
