package io.github.watermarks.internal.snapshot;

import java.util.Set;
import java.util.TreeSet;

/**
 * The classes of the objects that a window got from a snapshot. A tracker does not know its type of
 * element, so a snapshot of another type only shows when the next element is compared with those.
 */
public record RestoredTypes(Set<String> classNames) {

  public static final RestoredTypes NONE = new RestoredTypes(Set.of());

  /** The same failure, with the cause and the remedy if a restored object is to blame. */
  public ClassCastException explain(ClassCastException clash) {
    // The JIT leaves out the message of an exception that is thrown often.
    String message = clash.getMessage();
    if (classNames.stream().noneMatch(name -> message == null || message.contains(name))) {
      return clash;
    }
    ClassCastException explained =
        new ClassCastException(
            "the restored snapshot held "
                + String.join(" and ", new TreeSet<>(classNames))
                + ", which is another type than is stored now; start empty with reset(), or restore"
                + " a snapshot of the present type");
    explained.initCause(clash);
    return explained;
  }
}
