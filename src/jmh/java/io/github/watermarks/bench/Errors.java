package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Regression;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MockClock;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.HdrHistogram.DoubleHistogram;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import reactor.test.scheduler.VirtualTimeScheduler;

/** How far the approximate figures are off, ours and the peers', on the same data. */
final class Errors {

  private static final int VALUES = 100_000;

  private Errors() {}

  static String tables() {
    return quantiles() + "" + spike() + slopes();
  }

  private static Table quantiles() {
    Tracker<Double, Map<Double, Double>> exact =
        Tracker.of(Watermarks.movingQuantiles(Window.all(), Latencies.QS));
    Tracker<Double, Map<Double, Double>> ours =
        Tracker.of(Watermarks.approximateQuantiles(Window.all(), Latencies.QS, 0.01));
    DistributionSummary micrometer = Latencies.micrometer(new MockClock(), 3, true);
    DoubleHistogram hdr = new DoubleHistogram(2);
    double[] worst = new double[3];
    int count = 0;
    for (Double value : Latencies.generate(VALUES)) {
      exact.store(value);
      ours.store(value);
      micrometer.record(value);
      hdr.recordValue(value);
      for (int i = 0; i < Latencies.QS.size() && count % 1000 == 999; i++) {
        double q = Latencies.QS.get(i);
        double[] figures = {
          ours.value().orElseThrow().get(q),
          micrometer.takeSnapshot().percentileValues()[i].value(),
          hdr.getValueAtPercentile(100 * q)
        };
        double right = exact.value().orElseThrow().get(q);
        Arrays.setAll(worst, j -> Math.max(worst[j], 1000 * Math.abs(figures[j] / right - 1)));
      }
      count++;
    }
    return new Table(
            "The worst error of p50, p95 and p99, read every 1,000 of 100,000 values",
            List.of("", "ours at 1%", "Micrometer, precision 2", "HdrHistogram, 2 digits"))
        .row("per mille", worst);
  }

  /** A spike at each tenth of a second of a minute, and a reading at each tenth after it. */
  private static Table spike() {
    DoubleSummaryStatistics ours = new DoubleSummaryStatistics();
    DoubleSummaryStatistics theirs = new DoubleSummaryStatistics();
    for (int start = 0; start < 600; start++) {
      VirtualTimeScheduler time = VirtualTimeScheduler.create();
      MockClock clock = new MockClock();
      HighWaterMark<Double> mark = HighWaterMark.of(Latencies.window(time, 60));
      DistributionSummary micrometer = Latencies.micrometer(clock, 3, false);
      int ourTenths = 0;
      int theirTenths = 0;
      for (int tenth = 0; tenth < 3000; tenth++) {
        mark.store(tenth == start ? 9.0 : 1);
        micrometer.record(tenth == start ? 9 : 1);
        ourTenths += mark.value().orElseThrow() == 9 ? 1 : 0;
        theirTenths += micrometer.max() == 9 ? 1 : 0;
        time.advanceTimeBy(ofMillis(100));
        clock.add(ofMillis(100));
      }
      ours.accept(ourTenths / 10.0);
      theirs.accept(theirTenths / 10.0);
    }
    return new Table(
            "Seconds that a spike stays in the max of a minute", List.of("", "least", "most"))
        .row("ours, 60 slices", ours.getMin(), ours.getMax())
        .row("Micrometer, expiry of a minute, 3 buffers", theirs.getMin(), theirs.getMax());
  }

  /** Whole numbers on the line y = 3x + 7, so that the true slope is known. */
  private static Table slopes() {
    Table table =
        new Table(
            "The correct digits of a slope, in a window of 1,000 after 100,000 pairs",
            List.of("", "ours", "commons-math"));
    table.row("x at epoch seconds", digitsOfSlope(i -> 1.8e9 + i));
    return table.row("a pair of 1e13 has left", digitsOfSlope(i -> i == 5 ? 1e13 : i));
  }

  private static double[] digitsOfSlope(IntToDoubleFunction x) {
    Tracker<Double, Regression> ours =
        Tracker.of(
            Watermarks.movingRegression(Window.count(1000), each -> each, each -> 3 * each + 7));
    SimpleRegression theirs = new SimpleRegression();
    for (int i = 0; i < VALUES; i++) {
      ours.store(x.applyAsDouble(i));
      theirs.addData(x.applyAsDouble(i), 3 * x.applyAsDouble(i) + 7);
      if (i >= 1000) {
        theirs.removeData(x.applyAsDouble(i - 1000), 3 * x.applyAsDouble(i - 1000) + 7);
      }
    }
    return DoubleStream.of(ours.value().orElseThrow().slope(), theirs.getSlope())
        .map(slope -> Math.max(0, Math.min(16, -Math.log10(Math.abs(slope / 3 - 1)))))
        .toArray();
  }
}
