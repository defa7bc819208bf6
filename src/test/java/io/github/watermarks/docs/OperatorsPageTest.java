package io.github.watermarks.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class OperatorsPageTest {

  record Request(String path, double bytes, double millis) {}

  private final Flux<Request> requests =
      Flux.just(
          new Request("/a", 1e9, 10),
          new Request("/health", 0, 900),
          new Request("/b", 1e9 + 1, 30),
          new Request("/c", 1e9 + 2, 20),
          new Request("/d", 1e9 + 3, Double.NaN),
          new Request("/e", 1e9 + 3, 40));

  @Test
  void severalFiguresInOneRecord() {
    record Report(double mean, List<Request> slowest, double correlation) {}

    Window<Request> window =
        Window.count(1000)
            .where((Request request) -> !request.path().equals("/health"))
            .where(request -> !Double.isNaN(request.millis()));
    var mean = Watermarks.movingSummary(window, Request::millis).map(Summary::mean);
    var slowest = Watermarks.top(window, 3, Comparator.comparingDouble(Request::millis));
    var line = Watermarks.movingRegression(window, Request::bytes, Request::millis);

    Flux<Report> reports =
        requests.transform(
            Watermarks.combine(
                List.of(mean, slowest, line),
                results ->
                    new Report(
                        results.of(mean), results.of(slowest), results.of(line).correlation())));

    Report last = reports.blockLast();
    assertThat(last.mean()).isEqualTo(25);
    assertThat(last.slowest()).map(Request::path).containsExactly("/e", "/b", "/c");
    assertThat(last.correlation()).isCloseTo(0.8, within(1e-12));
  }
}
