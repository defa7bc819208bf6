package io.github.watermarks.tck;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Window;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

public class NewHighTckTest extends Verification<Long> {

  @Override
  public Publisher<Long> createPublisher(long elements) {
    return Flux.defer(
        () -> {
          HighWaterMark<Long> mark = HighWaterMark.of(Window.all());
          return mark.newHigh()
              .doOnSubscribe(subscription -> mark.store(0L))
              .doOnNext(high -> mark.store(high + 1))
              .take(elements, false);
        });
  }

  /** It cannot fail before its first element, so the TCK skips those rules. */
  @Override
  public Publisher<Long> createFailedPublisher() {
    return null;
  }
}
