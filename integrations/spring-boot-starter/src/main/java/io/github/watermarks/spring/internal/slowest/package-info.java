/** Keeps the slowest requests of each series. */
@NullMarked
package io.github.watermarks.spring.internal.slowest;

import org.jspecify.annotations.NullMarked;
