/** Benchmarks beside the peers. {@code Main} runs them; docs/performance.md has the results. */
@NullMarked
package io.github.watermarks.bench;

import org.jspecify.annotations.NullMarked;
