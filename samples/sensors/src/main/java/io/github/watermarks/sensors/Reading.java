package io.github.watermarks.sensors;

import java.time.Instant;

/** One value of a sensor, at the time that its own clock gave. */
record Reading(String sensor, Instant time, double value) {}
