package io.github.watermarks.tck;

import static java.time.Duration.ofDays;

import io.github.watermarks.Keyed;
import io.github.watermarks.Watermarks;
import java.util.Optional;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

public class LivePerKeyTckTest extends Verification<Keyed<Long, Optional<Long>>> {
  private static final Function<Flux<Long>, Flux<Keyed<Long, Optional<Long>>>> BY_PARITY =
      Watermarks.livePerKey(value -> value % 2, Watermarks.<Long>timeMode(ofDays(1)));

  @Override
  public Publisher<Keyed<Long, Optional<Long>>> createPublisher(long elements) {
    return inLockstep(elements, BY_PARITY, change -> change.value().orElseThrow());
  }

  @Override
  public Publisher<Keyed<Long, Optional<Long>>> createFailedPublisher() {
    return failed().transform(BY_PARITY);
  }
}
