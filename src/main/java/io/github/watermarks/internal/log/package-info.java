/** Warnings that may come with every element, and so are logged once a minute at most. */
@NullMarked
package io.github.watermarks.internal.log;

import org.jspecify.annotations.NullMarked;
