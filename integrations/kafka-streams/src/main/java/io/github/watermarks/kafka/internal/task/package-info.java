/** What every processor needs: its settings, its serdes, its store and its metrics. */
@NullMarked
package io.github.watermarks.kafka.internal.task;

import org.jspecify.annotations.NullMarked;
