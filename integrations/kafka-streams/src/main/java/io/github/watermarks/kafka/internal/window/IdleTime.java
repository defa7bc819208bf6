package io.github.watermarks.kafka.internal.window;

/**
 * The time by which keys become idle. It is Kafka's stream time, but for timestamps that cannot be
 * believed. Kafka's own takes any timestamp, and never comes back.
 *
 * <p>One that is more than ten minutes past the wall clock moves nothing. A <em>leap</em> of more
 * than ten minutes counts for its own key at once. For the others it counts once no ordinary record
 * has come for a while.
 */
final class IdleTime {

  private static final long TEN_MINUTES = 600_000;
  private static final long TRIAL_MILLIS = 10_000;
  private static final int RECORDS_OF_A_TRIAL = 1000;

  private long time;

  // The leaps since the last ordinary record.
  private int leaps;
  private long lowestLeap;
  private long trialBegan;

  /** Returns the time for the record's own key. */
  long onRecord(long timestamp, long wallMillis) {
    if (timestamp - wallMillis > TEN_MINUTES) {
      return time > 0 ? time : leaps > 0 ? lowestLeap : wallMillis;
    }
    if (timestamp - time <= TEN_MINUTES) {
      leaps = 0;
      time = Math.max(time, timestamp);
      return time;
    }
    lowestLeap = leaps == 0 ? timestamp : Math.min(lowestLeap, timestamp);
    trialBegan = leaps == 0 ? wallMillis : trialBegan;
    // A task's first timestamp has nothing to be held against but the second.
    if (++leaps >= (time == 0 ? 2 : RECORDS_OF_A_TRIAL)) {
      believeLeap();
    }
    return timestamp;
  }

  /** Records that never reach this processor move Kafka's stream time too. */
  void onStreamTime(long streamTime, long wallMillis) {
    if (streamTime - time <= TEN_MINUTES && streamTime - wallMillis <= TEN_MINUTES) {
      time = Math.max(time, streamTime);
    }
  }

  long now(long wallMillis) {
    if (leaps > 0 && wallMillis - trialBegan >= TRIAL_MILLIS) {
      believeLeap();
    }
    return time;
  }

  private void believeLeap() {
    time = Math.max(time, lowestLeap);
    leaps = 0;
  }
}
