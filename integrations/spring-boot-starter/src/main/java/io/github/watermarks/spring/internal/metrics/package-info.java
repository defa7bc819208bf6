/** Shows figures as Micrometer's gauges. */
@NullMarked
package io.github.watermarks.spring.internal.metrics;

import org.jspecify.annotations.NullMarked;
