package io.github.watermarks.agents;

import static java.time.Duration.ofNanos;

import io.github.watermarks.HighWaterMark;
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

/** Lincheck looks for a concurrent run of store, value and reset that no serial order explains. */
public class LinearizabilityTest {

  @Tag("model-checker")
  @ParameterizedTest
  @ValueSource(classes = {AllTimeMark.class, CountMark.class, TimedMark.class, SumTracker.class})
  void inTheModelChecker(Class<?> subject) {
    new ModelCheckingOptions()
        .iterations(Scenarios.COUNT)
        .invocationsPerIteration(300)
        .threads(2)
        .actorsPerThread(3)
        .actorsBefore(2)
        .actorsAfter(2)
        .check(subject);
  }

  @ParameterizedTest
  @ValueSource(classes = {AllTimeMark.class, CountMark.class, TimedMark.class, SumTracker.class})
  void onRealThreads(Class<?> subject) {
    new StressOptions()
        .iterations(Scenarios.COUNT)
        .invocationsPerIteration(1000)
        .threads(2)
        .actorsPerThread(4)
        .check(subject);
  }

  public abstract static class Mark {
    abstract HighWaterMark<Integer> mark();

    @Operation
    public boolean store(@Param(gen = IntGen.class, conf = "1:4") int element) {
      return mark().store(element);
    }

    @Operation
    public int value() {
      return mark().value().orElse(-1);
    }

    @Operation
    public void reset() {
      mark().reset();
    }
  }

  /** The one with a path that takes no lock. */
  public static class AllTimeMark extends Mark {
    private final HighWaterMark<Integer> mark = HighWaterMark.of(Window.all());

    @Override
    HighWaterMark<Integer> mark() {
      return mark;
    }
  }

  public static class CountMark extends Mark {
    private final HighWaterMark<Integer> mark = HighWaterMark.inverted(Window.count(2));

    @Override
    HighWaterMark<Integer> mark() {
      return mark;
    }
  }

  public static class TimedMark extends Mark {
    private final TickingClock clock = new TickingClock();
    private final HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofNanos(2), clock));

    @Override
    HighWaterMark<Integer> mark() {
      return mark;
    }

    @Operation
    public void tick() {
      clock.nanos.incrementAndGet();
    }
  }

  public static class SumTracker {
    private final Tracker<Integer, Summary> tracker = Tracker.of(Watermarks.movingSummary(3));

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
  }
}
