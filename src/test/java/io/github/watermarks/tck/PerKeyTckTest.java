package io.github.watermarks.tck;

import io.github.watermarks.Keyed;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

public class PerKeyTckTest extends Verification<Keyed<Long, Long>> {

  private static final Function<Flux<Long>, Flux<Keyed<Long, Long>>> PER_KEY =
      Watermarks.perKey(element -> element % 3, Watermarks.<Long>newHigh(Window.count(2)));

  @Override
  public Publisher<Keyed<Long, Long>> createPublisher(long elements) {
    return rising(elements).transform(PER_KEY);
  }

  @Override
  public Publisher<Keyed<Long, Long>> createFailedPublisher() {
    return failed().transform(PER_KEY);
  }
}
