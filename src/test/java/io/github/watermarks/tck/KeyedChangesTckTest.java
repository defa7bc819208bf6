package io.github.watermarks.tck;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;

import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.Window;
import java.util.Optional;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

public class KeyedChangesTckTest extends Verification<Keyed<Long, Optional<Long>>> {

  @Override
  public Publisher<Keyed<Long, Optional<Long>>> createPublisher(long elements) {
    return Flux.defer(
        () -> {
          KeyedHighWaterMark<Long, Long> marks =
              KeyedHighWaterMark.of(Window.time(ofDays(1)).resolution(ofHours(1)));
          marks.store(0L, 0L);
          return marks
              .changes()
              .doOnNext(change -> marks.store(1 - change.key(), change.value().orElseThrow() + 1))
              .take(elements, false);
        });
  }

  @Override
  public Publisher<Keyed<Long, Optional<Long>>> createFailedPublisher() {
    KeyedHighWaterMark<Long, Long> marks =
        KeyedHighWaterMark.of(Window.time(ofDays(1), Schedulers.immediate()));
    marks.store(0L, 0L);
    return marks.changes();
  }
}
