/** A browser for the samples' tests. */
@NullMarked
package io.github.watermarks.browser;

import org.jspecify.annotations.NullMarked;
