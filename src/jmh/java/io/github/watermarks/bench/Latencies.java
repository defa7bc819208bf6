package io.github.watermarks.bench;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import reactor.core.scheduler.Scheduler;

/** What a service tracks of its latency, with us and with Micrometer. */
final class Latencies {

  static final List<Double> QS = List.of(0.5, 0.95, 0.99);
  static final Duration SPAN = Duration.ofMinutes(1);

  record Latency(Summary summary, Map<Double, Double> quantiles) {}

  private Latencies() {}

  /** Log-normal, with a median of 20 and a sigma of 1. */
  static Double[] generate(int count) {
    Random random = new Random(42);
    return Stream.generate(() -> Math.exp(3 + random.nextGaussian()))
        .limit(count)
        .toArray(Double[]::new);
  }

  static Window<Object> window(Scheduler clock, int slices) {
    return Window.time(SPAN, clock).resolution(SPAN.dividedBy(slices));
  }

  static WindowStatistic<Double, Latency> statistic(Window<Object> window) {
    return Watermarks.combine(
        Watermarks.movingSummary(window),
        Watermarks.approximateQuantiles(window, QS, 0.01),
        Latency::new);
  }

  static DistributionSummary micrometer(Clock clock, int buffers, boolean percentiles) {
    DistributionSummary.Builder builder =
        DistributionSummary.builder("latency")
            .distributionStatisticExpiry(SPAN)
            .distributionStatisticBufferLength(buffers);
    if (percentiles) {
      builder.publishPercentiles(QS.stream().mapToDouble(q -> q).toArray()).percentilePrecision(2);
    }
    return builder.register(new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock));
  }
}
