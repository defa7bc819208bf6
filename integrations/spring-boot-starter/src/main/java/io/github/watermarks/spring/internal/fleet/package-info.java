/** Asks the other instances, and merges their figures. */
@NullMarked
package io.github.watermarks.spring.internal.fleet;

import org.jspecify.annotations.NullMarked;
