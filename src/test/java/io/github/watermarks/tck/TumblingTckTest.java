package io.github.watermarks.tck;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.PeriodResult;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Instant;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

public class TumblingTckTest extends Verification<PeriodResult<Long>> {

  private static final Function<Flux<Long>, Flux<PeriodResult<Long>>> EACH_SECOND =
      Watermarks.tumbling(
          Watermarks.<Long>max(Window.<Long>eventTime(ofSeconds(1), Instant::ofEpochSecond)));

  @Override
  public Publisher<PeriodResult<Long>> createPublisher(long elements) {
    return rising(elements).transform(EACH_SECOND);
  }

  @Override
  public Publisher<PeriodResult<Long>> createFailedPublisher() {
    return failed().transform(EACH_SECOND);
  }
}
