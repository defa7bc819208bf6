package io.github.watermarks.quickstart;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Samples this machine for a few seconds, and prints what the library makes of it. */
public final class Quickstart {

  private static final Duration PERIOD = Duration.ofMillis(150);
  private static final Duration SPAN = Duration.ofSeconds(1);
  private static final int SAMPLES = 14;
  private static final int WINDOW = 5;

  private Quickstart() {}

  public static void main(String[] args) {
    Machine machine = new Machine();
    print(
        "Heap in use (MB), over the last " + WINDOW + " readings",
        table(sample(machine::heapMegabytes, SAMPLES)));
    print(
        "CPU load (%), over the last " + WINDOW + " readings",
        table(sample(machine::cpuPercent, SAMPLES)));
    print(
        "The peak heap (MB) of the last second, which falls on time after a burst",
        livePeak(sample(machine.burst(), Machine.BURST_PARTS)));
  }

  static Flux<String> table(Flux<Double> readings) {
    Window<Object> window = Window.count(WINDOW);
    HighWaterMark<Double> mark = HighWaterMark.of(window);
    return readings
        .transform(Watermarks.withElement(Watermarks.movingSummary(window)))
        .map(pair -> row(pair.getT1(), pair.getT2(), mark.store(pair.getT1())))
        .startWith(format("%8s %8s %8s %8s %8s", "value", "high", "low", "mean", "stdev"));
  }

  /** The readings stop but the source stays open, so the mark is seen to fall to nothing. */
  static Flux<String> livePeak(Flux<Double> readings) {
    return readings
        .concatWith(Flux.never())
        .transform(Watermarks.timeWindowHighWaterMark(SPAN))
        .takeUntil(Optional::isEmpty)
        .timed()
        .map(
            peak ->
                format(
                    "%6.2f s %8s",
                    peak.elapsedSinceSubscription().toMillis() / 1000.0,
                    peak.get().map(value -> format("%.1f", value)).orElse("no data")));
  }

  /** Reading the CPU load reads files, so it stays off the non-blocking threads. */
  private static Flux<Double> sample(DoubleSupplier gauge, int samples) {
    return Flux.interval(PERIOD)
        .onBackpressureDrop()
        .publishOn(Schedulers.boundedElastic())
        .take(samples)
        .map(tick -> gauge.getAsDouble());
  }

  private static String row(double value, Summary window, boolean newHigh) {
    return format(
        "%8.1f %8.1f %8.1f %8.1f %8.1f%s",
        value,
        window.max(),
        window.min(),
        window.mean(),
        window.stdev(),
        newHigh ? "  <- new high" : "");
  }

  private static void print(String title, Flux<String> lines) {
    System.out.println(System.lineSeparator() + title);
    lines.doOnNext(System.out::println).blockLast();
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
