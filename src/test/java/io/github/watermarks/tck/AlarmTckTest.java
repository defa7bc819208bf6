package io.github.watermarks.tck;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import java.util.Optional;
import org.reactivestreams.Publisher;

public class AlarmTckTest extends Verification<AlarmEvent<Long>> {
  private static final Alarm<Long> EVEN = Alarm.when(value -> value % 2 == 0);

  @Override
  public Publisher<AlarmEvent<Long>> createPublisher(long elements) {
    return inLockstep(
        elements,
        source -> EVEN.watch(source.map(Optional::of)),
        event -> event.value().orElseThrow());
  }

  @Override
  public Publisher<AlarmEvent<Long>> createFailedPublisher() {
    return EVEN.watch(failed().map(Optional::of));
  }
}
