/**
 * The recent latency of a Spring Boot service, with no code. To read the figures in code, start at
 * {@link io.github.watermarks.spring.Latencies}.
 */
@NullMarked
package io.github.watermarks.spring;

import org.jspecify.annotations.NullMarked;
