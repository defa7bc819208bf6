package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.slices.Slices;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What one window of a series held in a file of an earlier release. That cannot be cut into slices,
 * but its figures at each later moment are known.
 *
 * @param steps each is valid until its moment, the earliest first
 */
public record Carried(Duration span, List<Slices.Slice<WindowFigures>> steps) {

  Optional<WindowFigures> at(long now) {
    return steps.stream().filter(step -> step.moment() > now).findFirst().map(Slices.Slice::value);
  }

  void write(DataOutputStream out, long present) throws IOException {
    out.writeLong(span.toMillis());
    Slices.write(
        out,
        steps.stream().filter(step -> step.moment() > present).toList(),
        present,
        WindowFigures::write);
  }

  static Carried read(ByteBuffer in, long present) {
    return new Carried(
        Duration.ofMillis(in.getLong()), Slices.read(in, present, WindowFigures::read));
  }
}
