/** Keeps what the other features offer in a directory, from one run to the next. */
@NullMarked
package io.github.watermarks.spring.internal.state;

import org.jspecify.annotations.NullMarked;
