package io.github.watermarks.snapshot;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.github.watermarks.core.KeyRules;
import io.github.watermarks.core.Plan;
import io.github.watermarks.core.StoredNames;
import io.github.watermarks.core.state.TermState;
import io.github.watermarks.core.state.WindowState;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Reads a snapshot into new windows, or throws an {@link IllegalArgumentException} that says why it
 * cannot. It runs the user's codecs, so no lock may be held.
 */
public final class SnapshotReader<T, R> {

  /** About 73 years. An age and a silence of this length still add up to a {@code long}. */
  private static final long OLDEST = NEVER / 4;

  private final ByteSource in;
  private final Plan<T, R> plan;
  private final List<TypeTable> types;
  private final long now;
  private final long wallMillis;

  /** That of the window read last. */
  private long age;

  private SnapshotReader(
      byte[] snapshot, Plan<T, R> plan, Codecs codecs, long now, long wallMillis) {
    this.in = new ByteSource(Envelope.open(snapshot));
    this.plan = plan;
    this.types = plan.terms().stream().map(term -> TypeTable.ofTerm(term, codecs)).toList();
    this.now = now;
    this.wallMillis = wallMillis;
  }

  public static <T, R> WindowState<T, R> readOneWindow(
      byte[] snapshot, Plan<T, R> plan, Codecs codecs, long now, long wallMillis) {
    SnapshotReader<T, R> reader = new SnapshotReader<>(snapshot, plan, codecs, now, wallMillis);
    return reader.read(false, reader::window);
  }

  /** Leaves out the keys that would have been forgotten by now. */
  public static <K, T, R> Map<K, SavedKey<K, T, R>> readKeys(
      byte[] snapshot, Plan<T, R> plan, KeyRules rules, Codecs codecs, long now, long wallMillis) {
    SnapshotReader<T, R> reader = new SnapshotReader<>(snapshot, plan, codecs, now, wallMillis);
    return reader.read(true, () -> reader.keys(rules, TypeTable.ofKeys(codecs)));
  }

  private <V> V read(boolean keyed, Supplier<V> contents) {
    try {
      checkDescription(keyed);
      V read = contents.get();
      in.requireEnd();
      return read;
    } catch (Refusal refusal) {
      throw refusal;
    } catch (BufferUnderflowException end) {
      throw new Refusal("is damaged: its contents end too soon");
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
            .map(term -> term.statistic() + " over " + StoredNames.of(term.window()))
            .toList();
    if (!saved.equals(own)) {
      throw new Refusal(
          "is of another statistic or window: it has "
              + ByteSource.quote(String.join(" and ", saved))
              + ", and this tracker has "
              + String.join(" and ", own));
    }
  }

  private <K> Map<K, SavedKey<K, T, R>> keys(KeyRules rules, TypeTable keyTypes) {
    Map<K, SavedKey<K, T, R>> keys = new HashMap<>();
    while (in.whole(0, 1) == 1) {
      in.supply(keyTypes.read(in));
      K key = in.typedObject();
      long silence = Math.min(in.whole(0, NEVER), OLDEST);
      WindowState<T, R> window = window();
      long lastSeen = now - silence - age;
      if (rules.lifeLeft(window, lastSeen, now) > 0) {
        in.require(keys.put(key, new SavedKey<>(key, window, lastSeen)) == null, "each key once");
        rules.maxKeys().check(keys.size());
      }
    }
    return keys;
  }

  private WindowState<T, R> window() {
    long millis = wallMillis - in.signed(-OLDEST, OLDEST);
    age = Math.min(MILLISECONDS.toNanos(Math.max(0, millis)), OLDEST);
    WindowState<T, R> window = plan.windowStates().get();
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
}
