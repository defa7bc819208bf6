package io.github.watermarks.internal.operator;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;

/**
 * What the API's options for periods stand for.
 *
 * @param grace null for one that follows the lateness
 * @param scheduler null for the window's, or else the default
 */
public record PeriodSettings(
    @Nullable Duration grace,
    int maxKeys,
    boolean sharesClock,
    boolean advancesInSilence,
    @Nullable Scheduler scheduler) {}
