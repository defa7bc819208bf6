package io.github.watermarks.spring.internal.request;

import io.micrometer.observation.Observation;
import java.util.List;

/** Recognises streams, which last as long as their client and so are no latency. */
final class Streams {
  private static final String EVENTS = "text/event-stream";

  /** A call that hangs before such an answer begins is a request like any other. */
  private static final List<String> SEQUENCES =
      List.of(
          "application/x-ndjson",
          "application/ndjson",
          "application/jsonl",
          "application/json-seq",
          "application/stream+",
          "multipart/x-mixed-replace");

  private Streams() {}

  /**
   * It goes by the type alone, since neither web stack reliably tells an end from a client that
   * left.
   *
   * @param status 0 if no answer has begun
   */
  static boolean isStream(Observation.Context context, int status) {
    String type = WebStacks.contentType(context);
    if (type == null) {
      return WebStacks.isWebSocket(context);
    }
    return startsWith(type, EVENTS)
        || (status / 100 == 2 && SEQUENCES.stream().anyMatch(each -> startsWith(type, each)));
  }

  /** The same for one that is still open. */
  static boolean isOpenStream(Observation.Context context) {
    return isStream(context, WebStacks.isCommitted(context) ? 200 : 0)
        || WebStacks.awaitsFirstEvent(context);
  }

  private static boolean startsWith(String type, String start) {
    return type.regionMatches(true, 0, start, 0, start.length());
  }
}
