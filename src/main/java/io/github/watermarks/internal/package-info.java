/** What all of the library shares. Nothing under this package is API. */
@NullMarked
package io.github.watermarks.internal;

import org.jspecify.annotations.NullMarked;
