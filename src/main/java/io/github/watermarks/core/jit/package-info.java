/** Help for the JIT compiler, which changes no result. */
@NullMarked
package io.github.watermarks.core.jit;

import org.jspecify.annotations.NullMarked;
