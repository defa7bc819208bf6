package io.github.watermarks.internal.alarm;

import java.util.Optional;

/** An alarm has fired or cleared. The times are the wall clock's milliseconds. */
public record Change<V>(boolean firing, long since, long at, Optional<V> value) {}
