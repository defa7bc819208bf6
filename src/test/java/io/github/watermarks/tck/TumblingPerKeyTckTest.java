package io.github.watermarks.tck;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.Keyed;
import io.github.watermarks.PeriodResult;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Instant;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

public class TumblingPerKeyTckTest extends Verification<Keyed<Long, PeriodResult<Long>>> {

  /** Three keys in each period. */
  private static final Function<Flux<Long>, Flux<Keyed<Long, PeriodResult<Long>>>> BY_KEY =
      Watermarks.tumblingPerKey(
          element -> element % 3,
          Watermarks.<Long>max(Window.<Long>eventTime(ofSeconds(3), Instant::ofEpochSecond)));

  @Override
  public Publisher<Keyed<Long, PeriodResult<Long>>> createPublisher(long elements) {
    return rising(elements).transform(BY_KEY);
  }

  @Override
  public Publisher<Keyed<Long, PeriodResult<Long>>> createFailedPublisher() {
    return failed().transform(BY_KEY);
  }
}
