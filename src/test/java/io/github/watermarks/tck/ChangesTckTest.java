package io.github.watermarks.tck;

import static java.time.Duration.ofDays;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Window;
import java.util.Optional;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

public class ChangesTckTest extends Verification<Optional<Long>> {

  @Override
  public Publisher<Optional<Long>> createPublisher(long elements) {
    return Flux.defer(
        () -> {
          HighWaterMark<Long> mark = HighWaterMark.of(Window.time(ofDays(1)));
          return mark.changes()
              .doOnNext(value -> mark.store(value.orElse(0L) + 1))
              .take(elements, false);
        });
  }

  @Override
  public Publisher<Optional<Long>> createFailedPublisher() {
    HighWaterMark<Long> mark = HighWaterMark.of(Window.time(ofDays(1), Schedulers.immediate()));
    mark.store(1L);
    return mark.changes();
  }
}
