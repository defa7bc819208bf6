/** Three instances of a shop with traffic, and an incident to find on the starter's page. */
@NullMarked
package io.github.watermarks.incident;

import org.jspecify.annotations.NullMarked;
