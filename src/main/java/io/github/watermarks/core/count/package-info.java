/** The special paths of operators over count windows, which need no stamps. */
@NullMarked
package io.github.watermarks.core.count;

import org.jspecify.annotations.NullMarked;
