package io.github.watermarks;

import java.time.Instant;
import java.util.Optional;

/**
 * An {@link Alarm} has fired or cleared.
 *
 * @param firing whether it has fired
 * @param since when the values that led to this began
 * @param at when it fired or cleared
 * @param value the latest result then, or empty if there was none
 * @param <R> the type of result
 * @since 0.4.0
 */
public record AlarmEvent<R>(boolean firing, Instant since, Instant at, Optional<R> value) {}
