package io.github.watermarks.internal.snapshot;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.saving.StoredNames;
import io.github.watermarks.internal.timeline.Timeline;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads the payload of a snapshot, or throws an {@link IllegalArgumentException} that says why it
 * cannot. It runs the user's codecs.
 */
public final class SnapshotReader extends ByteSource {

  private final String owner;
  private final List<? extends Term<?>> terms;
  private final TypeTable keyTypes;
  private final List<TypeTable> types;

  /** The objects that are left of the section being read. */
  private @Nullable Queue<Object> ofSection;

  /** {@code owner} is what restores it, for messages. */
  public SnapshotReader(
      Envelope format,
      byte[] snapshot,
      String owner,
      List<? extends Term<?>> terms,
      Codecs codecs) {
    super(format, snapshot);
    this.owner = owner;
    this.terms = terms;
    this.keyTypes = TypeTable.ofKeys(codecs);
    this.types = terms.stream().map(term -> TypeTable.ofTerm(term, codecs)).toList();
  }

  /** Runs a reader that has to use up the payload exactly. */
  public <V> V readAll(Supplier<V> reader) {
    try {
      return readToEnd(reader);
    } catch (Refusal refusal) {
      throw refusal;
    } catch (RuntimeException failure) {
      // A limit, a comparator, or a key's equals.
      throw new Refusal("does not fit this " + owner, failure);
    }
  }

  /** Reads a time of the wall clock, and returns the nanoseconds from then until another. */
  public long ageAt(long wallMillis) {
    long millis = wallMillis - signed(-LONGEST, LONGEST);
    return Math.min(MILLISECONDS.toNanos(Math.max(0, millis)), LONGEST);
  }

  /** Refuses a snapshot of other statistics or windows. */
  public void terms() {
    terms("", "");
  }

  /** The same for a transformer, whose way to run them has been read. */
  public void terms(String savedMethod, String method) {
    List<String> saved = new ArrayList<>();
    for (long left = whole(1, Plan.MOST_TERMS); left > 0; left--) {
      saved.add(text() + " over " + text());
    }
    List<String> own =
        terms.stream()
            .map(term -> term.statistic() + " over " + term.window().storedName())
            .toList();
    if (!savedMethod.equals(method) || !withoutQuantiles(saved).equals(withoutQuantiles(own))) {
      throw new Refusal(
          "is of another "
              + (savedMethod.equals(method) ? "statistic or window" : "way to run a statistic")
              + ": it has "
              + describe(savedMethod, saved)
              + ", and this "
              + owner
              + " has "
              + describe(method, own));
    }
  }

  private static String describe(String method, List<String> names) {
    return (method.isEmpty() ? "" : quote(method) + " of ")
        + StoredNames.forPeople(quote(String.join(" and ", names)));
  }

  /** The next of a section, and outside those a key or anything else that is in no window. */
  @Override
  public Object object() {
    if (ofSection == null) {
      return keyTypes.read(this);
    }
    return ofSection.isEmpty() ? super.object() : ofSection.remove();
  }

  /**
   * Fills a new window as it stood when it was saved, which was at this time of the monotonic
   * clock.
   */
  public void window(WindowState<?, ?> window, long savedAt) {
    long[] times = new long[types.size()];
    Arrays.setAll(times, term -> savedAt - nanos());
    load(window, term -> times[term], 0);
  }

  /**
   * Fills a new window with contents that were saved {@code age} nanoseconds before {@code now}.
   */
  public void contents(WindowState<?, ?> window, long now, long age) {
    load(window, term -> now, age);
  }

  private void load(WindowState<?, ?> window, IntToLongFunction now, long age) {
    List<? extends Timeline<?, ?>> parts = window.terms();
    for (int i = 0; i < parts.size(); i++) {
      Queue<Object> objects = new ArrayDeque<>();
      for (int left = length(); left > 0; left--) {
        objects.add(types.get(i).read(this));
      }
      ofSection = objects;
      parts.get(i).load(this, now.applyAsLong(i), age);
      require(objects.isEmpty(), "fewer objects");
      ofSection = null;
    }
  }

  /** Once the windows have been read: the classes of their objects. */
  public RestoredTypes types() {
    return new RestoredTypes(
        types.stream()
            .flatMap(table -> table.classesRead().stream())
            .map(Class::getName)
            .collect(Collectors.toSet()));
  }

  int countOfFirstWindow() {
    return terms.get(0).window().size();
  }

  private static List<String> withoutQuantiles(List<String> names) {
    return names.stream().map(StoredNames::withoutQuantiles).toList();
  }
}
