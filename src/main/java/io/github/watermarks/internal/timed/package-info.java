/** The contract of the states that time drives: plain objects, with no Reactor, lock or timer. */
@NullMarked
package io.github.watermarks.internal.timed;

import org.jspecify.annotations.NullMarked;
