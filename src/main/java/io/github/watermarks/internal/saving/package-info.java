/** What a state writes to be saved, and how its description is spelled. */
@NullMarked
package io.github.watermarks.internal.saving;

import org.jspecify.annotations.NullMarked;
