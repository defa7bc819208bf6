package io.github.watermarks.internal.snapshot;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.saving.StoredNames;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.TermState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Reads a snapshot into new windows, or throws an {@link IllegalArgumentException} that says why it
 * cannot. It runs the user's codecs, so no lock may be held.
 */
public final class SnapshotReader<T, R> {

  /** About 73 years. An age and a silence of this length still add up to a {@code long}. */
  private static final long OLDEST = NEVER / 4;

  private final ByteSource in;
  private final Plan<T, R> plan;
  private final Codecs codecs;
  private final List<TypeTable> types;
  private final long now;
  private final long wallMillis;

  private Origin origin;

  /** That of the window read last. */
  private long age;

  /** {@code present} is the origin of a tracker that would begin now. */
  public SnapshotReader(byte[] snapshot, Plan<T, R> plan, Codecs codecs, Origin present) {
    this.in = Envelope.SNAPSHOT.open(snapshot);
    this.plan = plan;
    this.codecs = codecs;
    this.types = plan.terms().stream().map(term -> TypeTable.ofTerm(term, codecs)).toList();
    this.now = present.start();
    this.wallMillis = present.clocks().wallMillis();
    this.origin = present;
  }

  /** One window, whatever the time is. */
  public WindowState<T, R> readWindow() {
    return read(false, this::window);
  }

  /** One window, unless it is so far ahead that it would ignore every real element. */
  public WindowState<T, R> readTracker() {
    WindowState<T, R> window = readWindow();
    for (TermState<T> term : window.terms()) {
      if (term.isTooFarAhead()) {
        throw new Refusal(
            "ends at "
                + term.newest()
                + ", which is past this window's maxAhead; start empty instead");
      }
    }
    return window;
  }

  /** Leaves out the keys that would have been forgotten by now, and those past {@code maxAhead}. */
  public <K> Map<K, SavedKey<K, T, R>> readKeys(KeyRules rules) {
    return read(true, () -> keys(rules, TypeTable.ofKeys(codecs)));
  }

  /** Once the keys have been read: the origin for those that come later. */
  public Origin origin() {
    return origin;
  }

  /** Once the windows have been read: the classes of their objects. */
  public RestoredTypes types() {
    return new RestoredTypes(
        types.stream()
            .flatMap(table -> table.classesRead().stream())
            .map(Class::getName)
            .collect(Collectors.toSet()));
  }

  private <V> V read(boolean keyed, Supplier<V> contents) {
    try {
      return in.readToEnd(
          () -> {
            checkDescription(keyed);
            return contents.get();
          });
    } catch (Refusal refusal) {
      throw refusal;
    } catch (RuntimeException failure) {
      // A limit, a comparator, or a key's equals.
      throw new Refusal("does not fit this tracker", failure);
    }
  }

  private void checkDescription(boolean keyed) {
    if (in.whole(0, 1) != (keyed ? 1 : 0)) {
      throw new Refusal(
          "is of a tracker " + (keyed ? "without" : "with") + " keys, unlike this one");
    }
    List<String> saved = new ArrayList<>();
    for (long terms = in.whole(1, Plan.MOST_TERMS); terms > 0; terms--) {
      saved.add(in.text() + " over " + in.text());
    }
    List<String> own =
        plan.terms().stream()
            .map(term -> term.statistic() + " over " + term.window().storedName())
            .toList();
    if (!saved.equals(own) && !withoutQuantiles(saved).equals(withoutQuantiles(own))) {
      throw new Refusal(
          "is of another statistic or window: it has "
              + StoredNames.forPeople(ByteSource.quote(String.join(" and ", saved)))
              + ", and this tracker has "
              + StoredNames.forPeople(String.join(" and ", own)));
    }
  }

  private static List<String> withoutQuantiles(List<String> terms) {
    return terms.stream().map(StoredNames::withoutQuantiles).toList();
  }

  private <K> Map<K, SavedKey<K, T, R>> keys(KeyRules rules, TypeTable keyTypes) {
    Map<K, SavedKey<K, T, R>> keys = new HashMap<>();
    while (in.whole(0, 1) == 1) {
      in.supply(keyTypes.read(in));
      K key = in.typedObject();
      long silence = Math.min(in.whole(0, NEVER), OLDEST);
      WindowState<T, R> window = window();
      long lastStore = now - silence - age;
      if (rules.lifeLeft(window, lastStore, now) > 0
          && window.terms().stream().noneMatch(TermState::isTooFarAhead)) {
        in.require(keys.put(key, new SavedKey<>(key, window, lastStore)) == null, "each key once");
        rules.maxKeys().check(keys.size());
      }
    }
    if (plan.countsFromStart()) {
      long sinceStart = readAge() + Math.min(in.whole(0, NEVER), OLDEST);
      origin = new Origin(now - sinceStart, origin.clocks());
    }
    return keys;
  }

  private WindowState<T, R> window() {
    age = readAge();
    WindowState<T, R> window = plan.open(origin);
    List<TermState<T>> terms = window.terms();
    for (int i = 0; i < terms.size(); i++) {
      for (int objects = in.length(); objects > 0; objects--) {
        in.supply(types.get(i).read(in));
      }
      terms.get(i).load(in, now, age);
      in.requireObjectsUsed();
    }
    return window;
  }

  /** Reads a time of the wall clock, and returns the nanoseconds since. */
  private long readAge() {
    long millis = wallMillis - in.signed(-OLDEST, OLDEST);
    return Math.min(MILLISECONDS.toNanos(Math.max(0, millis)), OLDEST);
  }
}
