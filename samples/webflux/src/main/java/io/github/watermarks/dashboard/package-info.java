/** A WebFlux service that keeps water marks for named series, with a live dashboard. */
@NullMarked
package io.github.watermarks.dashboard;

import org.jspecify.annotations.NullMarked;
