package io.github.watermarks.tracker;

import io.github.watermarks.outlet.BacklogOutlet;
import io.github.watermarks.outlet.Dispatcher;
import io.github.watermarks.outlet.LatestByKeyOutlet;
import io.github.watermarks.outlet.LatestOutlet;
import io.github.watermarks.outlet.Outlets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The subscribers of a keyed tracker. They are kept apart from the keys, and so outlive them. */
final class KeyedSubscribers<K, R, M> {

  final Outlets<LatestByKeyOutlet<K, R, ?>> ofAllKeys = new Outlets<>();
  final Outlets<BacklogOutlet<M>> ofMarks = new Outlets<>();
  private final Map<K, Outlets<LatestOutlet<R>>> ofOneKey = new ConcurrentHashMap<>();

  /** Saves a store the look-up in the usual case, where nobody watches a single key. */
  private final AtomicInteger singleKeyWatchers = new AtomicInteger();

  private final Dispatcher dispatcher = new Dispatcher();

  void add(K key, LatestOutlet<R> outlet) {
    singleKeyWatchers.incrementAndGet();
    ofOneKey.compute(
        key,
        (same, known) -> {
          Outlets<LatestOutlet<R>> outlets = known == null ? new Outlets<>() : known;
          outlets.add(outlet);
          return outlets;
        });
  }

  void remove(K key, LatestOutlet<R> outlet) {
    ofOneKey.computeIfPresent(key, (same, outlets) -> outlets.remove(outlet) ? null : outlets);
    singleKeyWatchers.decrementAndGet();
  }

  boolean watchesAny() {
    return !ofAllKeys.isEmpty() || singleKeyWatchers.get() > 0;
  }

  boolean watches(K key) {
    return !ofAllKeys.isEmpty() || (singleKeyWatchers.get() > 0 && ofOneKey.containsKey(key));
  }

  void offer(K key, @Nullable R result) {
    ofAllKeys.list().forEach(outlet -> outlet.offer(key, result));
    of(key).forEach(outlet -> outlet.offer(result));
  }

  void offerFailure(K key, Throwable failure) {
    ofAllKeys.list().forEach(outlet -> outlet.offerFailure(failure));
    of(key).forEach(outlet -> outlet.offerFailure(failure));
  }

  void drainMarks() {
    dispatcher.drain(ofMarks.list());
  }

  void drainChanges(K key) {
    dispatcher.drain(ofAllKeys.list());
    dispatcher.drain(of(key));
  }

  void reject(RejectedExecutionException rejection) {
    ofAllKeys.list().forEach(outlet -> outlet.reject(rejection));
    ofOneKey
        .values()
        .forEach(outlets -> outlets.list().forEach(outlet -> outlet.reject(rejection)));
  }

  private List<LatestOutlet<R>> of(K key) {
    Outlets<LatestOutlet<R>> outlets = ofOneKey.get(key);
    return outlets == null ? List.of() : outlets.list();
  }
}
