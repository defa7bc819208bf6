/** Assembles the API's transformers from plans, states and the drivers that run them. */
@NullMarked
package io.github.watermarks.internal.operator;

import org.jspecify.annotations.NullMarked;
