/** The alerts of this instance, and who hears of their changes. */
@NullMarked
package io.github.watermarks.spring.internal.alert;

import org.jspecify.annotations.NullMarked;
