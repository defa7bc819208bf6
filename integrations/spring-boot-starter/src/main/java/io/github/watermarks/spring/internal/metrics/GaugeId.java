package io.github.watermarks.spring.internal.metrics;

import io.micrometer.core.instrument.Tags;
import org.jspecify.annotations.Nullable;

/** What tells one gauge from another. */
public record GaugeId(String name, Tags tags, @Nullable String unit) {}
