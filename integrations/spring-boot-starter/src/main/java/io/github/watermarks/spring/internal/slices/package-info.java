/** Slices of time that several windows share. */
@NullMarked
package io.github.watermarks.spring.internal.slices;

import org.jspecify.annotations.NullMarked;
