package io.github.watermarks.fleet;

import java.time.Instant;

/** What a device measured, and the time that its own clock gave that. */
record Reading(int id, int device, Instant time, double value) {}
