package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.micrometer.observation.Observation;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * An observation that has started. It is an entry of {@link OpenRequests}, whose stripe guards its
 * fields.
 */
public final class OpenRequest {

  final long start;

  /** Null if it had a name that is not followed, and is then in no list. */
  final InFlightWindows.@Nullable Counter counter;

  final int stripe;
  @Nullable OpenRequest previous;
  @Nullable OpenRequest next;
  boolean isListed;

  /** Held weakly once it is old, so that one which is never stopped does not stay for ever. */
  Observation.@Nullable Context context;

  @Nullable WeakReference<Observation.Context> weakContext;

  /** Its age when the tick last looked at it, or -1. */
  long reviewedAt = -1;

  /** Its tags as of then, unless it is hidden or a stream. */
  @Nullable Tagged reviewedAs;

  private volatile long waited;

  OpenRequest(long start, InFlightWindows.@Nullable Counter counter, int stripe) {
    this.start = start;
    this.counter = counter;
    this.stripe = stripe;
  }

  /** The nanoseconds that it may have waited for a blocked event loop before it started. */
  public long waited() {
    return waited;
  }

  /** Once it has ended: its tags, if it was reported as open for this long. */
  public @Nullable Tagged reportedAfter(long nanos) {
    return reviewedAt >= nanos ? reviewedAs : null;
  }

  void hasWaited(long nanos) {
    waited = nanos;
  }

  Observation.@Nullable Context context() {
    return weakContext == null ? context : weakContext.get();
  }
}
