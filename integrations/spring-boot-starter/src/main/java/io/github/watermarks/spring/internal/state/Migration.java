package io.github.watermarks.spring.internal.state;

import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Reads files that only an earlier release wrote. They are deleted once their contents have been
 * saved anew.
 *
 * @param names those of the files, less the extension; they are read in alphabetical order
 * @param successor the item that takes their contents
 * @param reader adds the contents, or throws
 */
public record Migration(Pattern names, String successor, BiConsumer<MatchResult, byte[]> reader) {}
