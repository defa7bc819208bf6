package io.github.watermarks.spring.internal.loop;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;

/** How long a task waits for the slowest event loop, in milliseconds. */
public record LoopLag(double now, Map<Duration, Double> peak) {

  public LoopLag max(LoopLag other) {
    Map<Duration, Double> higher = new TreeMap<>(peak);
    other.peak.forEach((span, millis) -> higher.merge(span, millis, Math::max));
    return new LoopLag(Math.max(now, other.now), higher);
  }

  public void write(DataOutputStream out) throws IOException {
    out.writeDouble(now);
    Frame.writeEach(
        out,
        peak.entrySet(),
        (each, same) -> {
          out.writeLong(each.getKey().toMillis());
          out.writeDouble(each.getValue());
        });
  }

  public static LoopLag read(ByteBuffer in) {
    LoopLag lag = new LoopLag(in.getDouble(), new TreeMap<>());
    for (int left = Frame.readCount(in); left > 0; left--) {
      lag.peak.put(Duration.ofMillis(in.getLong()), in.getDouble());
    }
    Frame.requireFigures(lag.now);
    lag.peak.values().forEach(Frame::requireFigures);
    return lag;
  }
}
