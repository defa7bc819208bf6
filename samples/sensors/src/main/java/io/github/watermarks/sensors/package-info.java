/** One alarm for a fleet of sensors: on history, live and across a restart. */
@NullMarked
package io.github.watermarks.sensors;

import org.jspecify.annotations.NullMarked;
