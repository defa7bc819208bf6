/** The Actuator endpoint, its JSON and its page. */
@NullMarked
package io.github.watermarks.spring.internal.endpoint;

import org.jspecify.annotations.NullMarked;
