package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;

import java.util.List;

/** The results of some parts, in their order. */
record PartResults(List<? extends WindowStatistic<?, ?>> parts, List<Object> results)
    implements Results {
  @Override
  @SuppressWarnings("unchecked") // each result is that of the part in its place
  public <R> R of(WindowStatistic<?, R> part) {
    int index = parts.indexOf(notNull(part, "part"));
    if (index < 0) {
      throw invalid("part", "one of the very objects that were combined, " + parts, part);
    }
    return (R) results.get(index);
  }
}
