package io.github.watermarks.internal.alarm;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.internal.snapshot.ResultFormat;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import java.util.Optional;
import java.util.function.Supplier;

/** An event in a snapshot. A value with no codec is left out. */
public final class SavedEvent {

  private static final int NO_VALUE = 0;
  private static final int WRITTEN = 1;
  private static final int LEFT_OUT = 2;

  private SavedEvent() {}

  public static void write(SnapshotWriter out, AlarmEvent<?> event) {
    out.flag(event.firing());
    out.instant(event.since());
    out.instant(event.at());
    Object value = event.value().orElse(null);
    if (value != null && ResultFormat.canWrite(out, value)) {
      out.whole(WRITTEN);
      ResultFormat.write(out, value);
    } else {
      out.whole(value == null ? NO_VALUE : LEFT_OUT);
    }
  }

  /** {@code present} gives the key's result, which stands in for a value that was left out. */
  public static <V> AlarmEvent<V> read(SnapshotReader in, Supplier<Optional<V>> present) {
    return new AlarmEvent<>(
        in.flag(),
        in.instant(),
        in.instant(),
        switch ((int) in.whole(NO_VALUE, LEFT_OUT)) {
          case WRITTEN -> Optional.of(ResultFormat.<V>read(in));
          case LEFT_OUT -> present.get();
          default -> Optional.empty();
        });
  }
}
