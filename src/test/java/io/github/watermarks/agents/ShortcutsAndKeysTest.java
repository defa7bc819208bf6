package io.github.watermarks.agents;

import static java.time.Duration.ofNanos;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lincheck on the stores that take no shared lock, and on keys that come and go. */
public class ShortcutsAndKeysTest {

  /** Enough stores in a row to make a window open its stripes. */
  private static final int BUSY = 70;

  @Tag("model-checker")
  @ParameterizedTest
  @ValueSource(classes = {SlicedMark.class, ExactMark.class, SlicedSum.class, Keys.class})
  void inTheModelChecker(Class<?> subject) {
    new ModelCheckingOptions()
        .iterations(Scenarios.COUNT)
        .invocationsPerIteration(200)
        .threads(2)
        .actorsPerThread(3)
        .actorsBefore(1)
        .actorsAfter(3)
        .check(subject);
  }

  @ParameterizedTest
  @ValueSource(classes = {SlicedMark.class, ExactMark.class, SlicedSum.class, Keys.class})
  void onRealThreads(Class<?> subject) {
    new StressOptions()
        .iterations(Scenarios.COUNT)
        .invocationsPerIteration(1000)
        .threads(2)
        .actorsPerThread(4)
        .actorsBefore(1)
        .check(subject);
  }

  public abstract static class Timed {
    final TickingClock clock = new TickingClock();
    final Window<Object> exact = Window.time(ofNanos(2), clock);
    final Window<Object> sliced = exact.resolution(ofNanos(1));

    @Operation
    public void tick() {
      clock.nanos.incrementAndGet();
    }
  }

  public static class SlicedMark extends Timed {
    private final HighWaterMark<Integer> mark = HighWaterMark.of(sliced);

    @Operation
    public boolean store(@Param(gen = IntGen.class, conf = "1:4") int element) {
      return mark.store(element);
    }

    @Operation
    public int value() {
      return mark.value().orElse(-1);
    }

    @Operation
    public void reset() {
      mark.reset();
    }
  }

  public static class ExactMark extends Timed {
    private final HighWaterMark<Integer> mark = HighWaterMark.of(exact);

    public ExactMark() {
      for (int i = 0; i < BUSY; i++) {
        mark.store(3);
      }
      // From the second on, readings take no lock.
      value();
      value();
    }

    @Operation
    public boolean store(@Param(gen = IntGen.class, conf = "1:4") int element) {
      return mark.store(element);
    }

    @Operation
    public int value() {
      return mark.value().orElse(-1);
    }
  }

  public static class SlicedSum extends Timed {
    private final Tracker<Integer, Summary> tracker = Tracker.of(Watermarks.movingSummary(sliced));

    public SlicedSum() {
      for (int i = 0; i < BUSY; i++) {
        tracker.store(0);
      }
    }

    @Operation
    public void store(@Param(gen = IntGen.class, conf = "1:4") int element) {
      tracker.store(element);
    }

    @Operation
    public double value() {
      return tracker.value().map(Summary::sum).orElse(-1.0);
    }

    @Operation
    public void reset() {
      tracker.reset();
    }

    /** The first value of a new subscriber, who then leaves. */
    @Operation
    public double subscribe() {
      double[] first = new double[1];
      tracker.changes().next().subscribe(value -> first[0] = value.map(Summary::sum).orElse(-1.0));
      return first[0];
    }
  }

  /** A key is forgotten after two ticks. */
  public static class Keys extends Timed {
    private final KeyedTracker<Integer, Integer, Summary> tracker =
        KeyedTracker.of(Watermarks.movingSummary(sliced));

    public Keys() {
      for (int i = 0; i < BUSY; i++) {
        tracker.store(1, 0);
      }
    }

    @Operation
    public void store(@Param(gen = IntGen.class, conf = "1:2") int key) {
      tracker.store(key, 1);
    }

    @Operation
    public double value(@Param(gen = IntGen.class, conf = "1:2") int key) {
      return tracker.value(key).map(Summary::sum).orElse(-1.0);
    }

    @Operation
    public void remove(@Param(gen = IntGen.class, conf = "1:2") int key) {
      tracker.remove(key);
    }
  }
}
