package io.github.watermarks.tck;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.List;
import org.reactivestreams.Publisher;

public class CombinedTckTest extends Verification<Double> {

  private static final Window<Object> SLICED = Window.time(ofDays(1)).resolution(ofHours(1));
  private static final WindowStatistic<Long, Double> COMBINED =
      Watermarks.combine(
          Watermarks.movingSummary(SLICED),
          Watermarks.approximateQuantiles(SLICED, List.of(0.5), 0.01),
          (all, median) -> all.mean() - median.get(0.5));

  @Override
  public Publisher<Double> createPublisher(long elements) {
    return rising(elements).transform(COMBINED);
  }

  @Override
  public Publisher<Double> createFailedPublisher() {
    return failed().transform(COMBINED);
  }
}
