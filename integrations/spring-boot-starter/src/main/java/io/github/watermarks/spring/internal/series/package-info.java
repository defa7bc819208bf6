/** What a series is, and what of its tags may be shown. */
@NullMarked
package io.github.watermarks.spring.internal.series;

import org.jspecify.annotations.NullMarked;
