package io.github.watermarks.internal.keys;

import io.github.watermarks.internal.snapshot.Envelope;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.Pace;

/**
 * A pace in a snapshot. What only today's way to work it out needs has a name, and can be skipped.
 */
public final class SavedPace {
  private static final String RECENT_KEYS = "median15";

  private SavedPace() {}

  public static void write(SnapshotWriter out, Pace pace) {
    pace.save(out);
    out.text(RECENT_KEYS);
    out.bytes(Envelope.writeBare(pace::saveRecentKeys));
  }

  public static void read(SnapshotReader in, Pace pace) {
    pace.load(in);
    boolean isKnown = in.text().equals(RECENT_KEYS);
    byte[] recentKeys = in.bytes();
    if (isKnown) {
      Envelope.RESUMABLE.readBare(
          recentKeys,
          block -> {
            pace.loadRecentKeys(block);
            return pace;
          });
    }
  }
}
