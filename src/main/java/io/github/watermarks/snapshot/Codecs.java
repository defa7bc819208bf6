package io.github.watermarks.snapshot;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What writes and reads the objects of a snapshot, beside the built-in codecs.
 *
 * @param given the user's, which come first
 * @param ofElements an adapter's, for an element that no other codec is for
 */
public record Codecs(List<ValueCodec<?>> given, @Nullable ValueCodec<?> ofElements) {}
