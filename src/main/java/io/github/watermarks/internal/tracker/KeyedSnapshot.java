package io.github.watermarks.internal.tracker;

import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.snapshot.Codecs;
import io.github.watermarks.internal.snapshot.RestoredTypes;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.snapshot.WindowSnapshot;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.EventTimeline;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The snapshot of a keyed tracker.
 *
 * @param origin that of the keys which come after the restore
 */
record KeyedSnapshot<K, T, R>(Map<K, SavedKey<T, R>> keys, Origin origin, RestoredTypes types) {
  /** A key's window, and the clock's reading at its last element. */
  record SavedKey<T, R>(WindowState<T, R> window, long lastStore) {}

  static byte[] write(
      Plan<?, ?> plan, Codecs codecs, List<? extends KeyCell<?, ?, ?>> cells, Origin origin) {
    SnapshotWriter out = WindowSnapshot.begin(plan, codecs, true);
    for (KeyCell<?, ?, ?> cell : cells) {
      LockedWindow.Saved saved = cell.window.save();
      if (saved != null) {
        out.flag(true);
        out.object(cell.name());
        out.whole(saved.silence());
        out.signed(saved.wallMillis());
        out.contents(saved.contents());
      }
    }
    out.flag(false);
    if (plan.countsFromStart()) {
      out.signed(origin.clocks().wallMillis());
      out.whole(Math.max(0, origin.clocks().now() - origin.start()));
    }
    return out.finish();
  }

  /** Leaves out the keys that would have been forgotten by now, and those past {@code maxAhead}. */
  static <K, T, R> KeyedSnapshot<K, T, R> read(
      byte[] snapshot, Plan<T, R> plan, Codecs codecs, KeyRules rules, Origin present) {
    SnapshotReader in = WindowSnapshot.open(snapshot, plan, codecs);
    long now = present.start();
    long wallMillis = present.clocks().wallMillis();
    return in.readAll(
        () -> {
          WindowSnapshot.checkBeginning(in, true);
          Map<K, SavedKey<T, R>> keys = new HashMap<>();
          while (in.flag()) {
            K key = in.typedObject();
            long silence = in.nanos();
            long age = in.ageAt(wallMillis);
            WindowState<T, R> window = plan.open(present);
            in.contents(window, now, age);
            long lastStore = now - silence - age;
            if (rules.lifeLeft(window, lastStore, now) > 0
                && window.eventTerms().stream().noneMatch(EventTimeline::isTooFarAhead)) {
              in.require(keys.put(key, new SavedKey<>(window, lastStore)) == null, "each key once");
              rules.maxKeys().check(keys.size());
            }
          }
          long sinceStart = plan.countsFromStart() ? in.ageAt(wallMillis) + in.nanos() : 0;
          return new KeyedSnapshot<>(
              keys, new Origin(now - sinceStart, present.clocks()), in.types());
        });
  }
}
