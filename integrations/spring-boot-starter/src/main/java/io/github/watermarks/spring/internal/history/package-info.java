/** Notes each series' figures step by step, for charts. */
@NullMarked
package io.github.watermarks.spring.internal.history;

import org.jspecify.annotations.NullMarked;
