/** The library at work on this machine's live readings. */
@NullMarked
package io.github.watermarks.quickstart;

import org.jspecify.annotations.NullMarked;
