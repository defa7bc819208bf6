package io.github.watermarks.tck;

import io.github.watermarks.Watermarks;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

public class OperatorTckTest extends Verification<Long> {

  @Override
  public Publisher<Long> createPublisher(long elements) {
    // The first two give no result, and make the operator ask for more.
    return Flux.just(-2L, -1L)
        .concatWith(rising(elements))
        .skip(elements == 0 ? 2 : 0)
        .transform(Watermarks.slidingWindowMax(3));
  }

  @Override
  public Publisher<Long> createFailedPublisher() {
    return failed().transform(Watermarks.countMode(3));
  }
}
