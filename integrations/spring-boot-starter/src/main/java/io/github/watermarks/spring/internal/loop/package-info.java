/** Watches how long the server's event loops keep a task waiting. */
@NullMarked
package io.github.watermarks.spring.internal.loop;

import org.jspecify.annotations.NullMarked;
