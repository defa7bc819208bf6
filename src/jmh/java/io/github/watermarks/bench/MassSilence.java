package io.github.watermarks.bench;

import static java.time.Duration.ofMinutes;

import io.github.watermarks.Alarm;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.test.scheduler.VirtualTimeScheduler;

/** A million sensors that report once and fall silent together. It runs in a JVM with 512 MB. */
public final class MassSilence {
  private static final int KEYS = 1_000_000;

  private MassSilence() {}

  public static void main(String[] args) {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    AtomicInteger reported = new AtomicInteger();
    Flux.range(0, KEYS)
        .concatWith(Flux.never())
        .transform(
            Watermarks.alarmPerKey(
                key -> key,
                Watermarks.<Integer>movingSummary(Window.time(ofMinutes(1), clock))
                    .map(Summary::mean),
                Alarm.silentFor(ofMinutes(1))))
        .subscribe(event -> reported.incrementAndGet());
    clock.advanceTimeBy(ofMinutes(2));
    System.out.printf(
        "%,d of %,d silent keys reported, in a heap of %d MB%n",
        reported.get(), KEYS, Runtime.getRuntime().maxMemory() >> 20);
  }

  static String report() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                MassSilence.class.getName())
            .redirectErrorStream(true)
            .start();
    return process
        .inputReader()
        .lines()
        .collect(Collectors.joining("\n", "### Alarms\n\n", "\n\n"));
  }
}
