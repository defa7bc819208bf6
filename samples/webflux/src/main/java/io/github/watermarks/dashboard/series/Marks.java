package io.github.watermarks.dashboard.series;

import io.github.watermarks.Summary;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The state of a series. All but {@code allTimeHigh} are null while its window is empty. */
public record Marks(
    @Nullable Double high,
    @Nullable Double low,
    @Nullable Double allTimeHigh,
    @Nullable Summary summary,
    @Nullable Map<Double, Double> quantiles) {}
