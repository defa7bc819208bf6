/** What the running state of an operator offers those who run it, share it or save it. */
@NullMarked
package io.github.watermarks.core.state;

import org.jspecify.annotations.NullMarked;
