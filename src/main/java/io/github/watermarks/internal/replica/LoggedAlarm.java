package io.github.watermarks.internal.replica;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.internal.alarm.AlarmKey;
import io.github.watermarks.internal.alarm.AlarmRunner;
import io.github.watermarks.internal.alarm.SavedEvent;
import io.github.watermarks.internal.running.KeyRunner;
import io.github.watermarks.internal.snapshot.Envelope;
import io.github.watermarks.internal.snapshot.RestoredTypes;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One key's window and alarm. A receipt holds the state that a change left, and not how it came
 * about. So a replay asks neither the rule, which may have changed, nor the pace.
 */
public final class LoggedAlarm<T, R> {

  // The flags of a receipt.
  private static final int RENEWED = 1;
  private static final int HAS_ELEMENT = 2;
  private static final int RAN_ON = 4;
  private static final int HAS_OUTCOMES = 8;

  private final LoggedAlarms<T, R> task;
  private final AlarmRunner<LoggedAlarm<T, R>, T, R> runner;
  private final int id;
  private AlarmKey<LoggedAlarm<T, R>, T, R> key;
  private RestoredTypes restoredTypes = RestoredTypes.NONE;

  // The last change.
  private List<AlarmEvent<R>> events = List.of();
  private KeyRunner.Base before;
  private boolean isRenewed;
  private long ranOnToElement = -1;

  public LoggedAlarm(LoggedAlarms<T, R> task, int id) {
    this.task = task;
    this.runner = task.runner;
    this.id = id;
    this.key = newKey();
    this.before = KeyRunner.Base.of(key);
  }

  public void store(T element) {
    begin();
    try {
      if (!runner.store(key, element)) {
        renew();
        runner.store(key, element);
      }
    } catch (ClassCastException clash) {
      throw restoredTypes.explain(clash);
    } finally {
      ranOnToElement = runner.ranOnToLast();
      List<Runnable> owed = task.notices.take();
      if (owed != null) {
        owed.forEach(Runnable::run);
      }
    }
  }

  public void runOn() {
    begin();
    if (!runner.runToPlace(key, task.time().reach())) {
      renew();
    }
  }

  public void retire(Instant at) {
    begin();
    runner.retire(key, key.present(), at);
    renew();
  }

  public List<AlarmEvent<R>> events() {
    return events;
  }

  public boolean exists() {
    return key.hasElements();
  }

  public boolean isFiring() {
    return key.isFiring();
  }

  public boolean ignoredLast() {
    return ranOnToElement >= 0
        && Replicas.anyIgnored(key.window().terms().subList(0, task.statistics));
  }

  public long deadline() {
    return !exists() || runner.untilStep(key) == NEVER
        ? NEVER
        : Math.max(0, runner.placeOfStep(key));
  }

  public byte[] receipt() {
    boolean hasElement = ranOnToElement >= 0;
    // With one statistic, the element itself expires all that running on to it did.
    boolean ranOn = ranOnToElement > 0 && task.statistics > 1;
    byte[] outcomes = hasElement ? Replicas.outcomesOf(key.window().terms()) : new byte[0];
    return Envelope.writeBare(
        out -> {
          out.whole(
              (isRenewed ? RENEWED : 0)
                  | (hasElement ? HAS_ELEMENT : 0)
                  | (ranOn ? RAN_ON : 0)
                  | (outcomes.length > 0 ? HAS_OUTCOMES : 0));
          if (ranOn) {
            out.whole(ranOnToElement);
          }
          if (outcomes.length > 0) {
            out.whole(outcomes.length);
            IntStream.range(0, outcomes.length).forEachOrdered(i -> out.whole(outcomes[i]));
          }
          runner.saveChange(out, key, before);
        });
  }

  public void replay(byte[] element, byte[] receipt) {
    key =
        Envelope.ALARM.readBare(
            receipt,
            in -> {
              long flags = in.whole(0, RENEWED | HAS_ELEMENT | RAN_ON | HAS_OUTCOMES);
              AlarmKey<LoggedAlarm<T, R>, T, R> next = (flags & RENEWED) == 0 ? key : newKey();
              KeyRunner.Base base = KeyRunner.Base.of(next);
              if ((flags & RAN_ON) != 0) {
                task.ownTime.runOn(next, in.nanos());
              }
              byte[] outcomes =
                  new byte
                      [(flags & HAS_OUTCOMES) == 0
                          ? 0
                          : (int) in.whole(1, task.plan.terms().size())];
              for (int i = 0; i < outcomes.length; i++) {
                outcomes[i] = (byte) in.whole(0, Byte.MAX_VALUE);
              }
              if ((flags & HAS_ELEMENT) != 0) {
                Replicas.replay(next.window().terms(), task.decode.apply(element), outcomes);
              }
              runner.loadChange(in, next, base);
              return next;
            });
  }

  public byte[] snapshot() {
    SnapshotWriter out = task.writer();
    out.terms();
    out.window(key.window(), 0);
    runner.save(out, key, 0, 0);
    return out.finish();
  }

  public void restore(byte[] snapshot) {
    SnapshotReader in = task.reader(snapshot);
    key =
        in.readAll(
            () -> {
              AlarmKey<LoggedAlarm<T, R>, T, R> loaded = newKey();
              in.terms();
              in.window(loaded.window(), 0);
              runner.load(in, loaded, 0, 0);
              return loaded;
            });
    restoredTypes = in.types();
  }

  public byte[] write(AlarmEvent<R> event) {
    SnapshotWriter out = task.writer();
    SavedEvent.write(out, event);
    return out.finish();
  }

  public AlarmEvent<R> read(byte[] event) {
    SnapshotReader in = task.reader(event);
    return in.readAll(() -> SavedEvent.read(in, () -> Optional.ofNullable(key.window().result())));
  }

  void emit(AlarmEvent<R> event) {
    events = events.isEmpty() ? new ArrayList<>() : events;
    events.add(event);
  }

  private void begin() {
    events = List.of();
    before = KeyRunner.Base.of(key);
    isRenewed = false;
    ranOnToElement = -1;
  }

  private void renew() {
    key = newKey();
    before = KeyRunner.Base.of(key);
    isRenewed = true;
  }

  private AlarmKey<LoggedAlarm<T, R>, T, R> newKey() {
    AlarmKey<LoggedAlarm<T, R>, T, R> empty = runner.newKey(this, 0);
    empty.identify(id);
    Replicas.giveCopies(empty.window(), task.plan, task.codecs);
    return empty;
  }
}
