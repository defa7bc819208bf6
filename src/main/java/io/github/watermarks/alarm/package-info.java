/** Alarms: a pure state machine, and the operator that runs one for each key. */
@NullMarked
package io.github.watermarks.alarm;

import org.jspecify.annotations.NullMarked;
