package io.github.watermarks.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class ReadmeTest {

  @Test
  void theExamplePrintsWhatTheReadmeShows() {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      Flux<Integer> prices = Flux.just(3, 9, 3, 6, 0, 9);
      Flux<Integer> highs = prices.transform(Watermarks.countMode(3));
      Flux<Integer> breakouts = prices.transform(Watermarks.newHigh(Window.count(3)));
      Flux<Double> means = prices.transform(Watermarks.movingSummary(3)).map(Summary::mean);
      Flux.just(highs, breakouts, means)
          .concatMap(Flux::collectList)
          .subscribe(System.out::println);
    } finally {
      System.setOut(console);
    }

    List<String> lines = printed.toString(StandardCharsets.UTF_8).lines().toList();
    assertThat(lines).hasSize(3);
    assertThat(SnippetsTest.read(Path.of("README.md")).lines()).containsSequence(lines);
  }

  @Test
  void latencyPerRoute() {
    record Latency(Summary summary, Map<Double, Double> quantiles) {}

    Window<Object> minute = Window.time(Duration.ofMinutes(1)).resolution(Duration.ofSeconds(1));
    KeyedTracker<String, Long, Latency> routes =
        KeyedTracker.of(
            Watermarks.combine(
                Watermarks.movingSummary(minute),
                Watermarks.approximateQuantiles(minute, List.of(0.5, 0.99), 0.01),
                Latency::new));

    routes.store("/orders", 42L); // from any thread, at any rate, in fixed memory
    Map<String, Latency> now = routes.values();
    byte[] saved = routes.snapshot(); // and after a restart: routes.restore(saved)

    routes.reset();
    routes.restore(saved);
    assertThat(routes.values()).isEqualTo(now);
    assertThat(now.get("/orders").quantiles()).containsEntry(0.99, 42.0);
  }
}
