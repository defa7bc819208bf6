/** Reads the state files that 0.3.0 and 0.4.0 wrote, one for each window. */
@NullMarked
package io.github.watermarks.spring.internal.migration;

import org.jspecify.annotations.NullMarked;
