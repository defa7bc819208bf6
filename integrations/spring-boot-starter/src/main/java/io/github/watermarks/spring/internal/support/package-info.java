/** What every feature needs: settings, frames of bytes, spans and the tick. */
@NullMarked
package io.github.watermarks.spring.internal.support;

import org.jspecify.annotations.NullMarked;
