/** Alarms: a pure state machine, and the operator that runs one for each key. */
@NullMarked
package io.github.watermarks.internal.alarm;

import org.jspecify.annotations.NullMarked;
