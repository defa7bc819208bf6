package io.github.watermarks.internal.operator;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;

/**
 * What the API's options for periods stand for.
 *
 * @param scheduler null for the window's, or else the default
 */
public record PeriodSettings(
    Duration grace, int maxKeys, boolean advancesInSilence, @Nullable Scheduler scheduler) {}
