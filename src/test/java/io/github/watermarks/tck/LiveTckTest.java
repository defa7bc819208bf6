package io.github.watermarks.tck;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.util.Optional;
import org.reactivestreams.Publisher;

public class LiveTckTest extends Verification<Optional<Long>> {

  private static final Window<Object> WINDOW = Window.count(3);

  @Override
  public Publisher<Optional<Long>> createPublisher(long elements) {
    return inLockstep(elements, WINDOW);
  }

  @Override
  public Publisher<Optional<Long>> createFailedPublisher() {
    return failed().transform(Watermarks.live(Watermarks.max(WINDOW)));
  }
}
