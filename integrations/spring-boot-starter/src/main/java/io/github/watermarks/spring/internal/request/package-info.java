/** Turns Micrometer's observations into requests. */
@NullMarked
package io.github.watermarks.spring.internal.request;

import org.jspecify.annotations.NullMarked;
