package io.github.watermarks.spring.internal.latency;

import io.micrometer.observation.Observation;
import io.micrometer.observation.transport.SenderContext;
import java.util.List;

/** Recognises streams, which last as long as their client and so are no latency. */
final class Streams {
  private static final String EVENTS = "text/event-stream";

  /** These may be a finite answer too. */
  private static final List<String> SEQUENCES =
      List.of(
          "application/x-ndjson",
          "application/ndjson",
          "application/jsonl",
          "application/json-seq",
          "application/stream+",
          "multipart/x-mixed-replace");

  private Streams() {}

  /** {@code status} is 0 if no answer has begun. */
  static boolean isStream(Observation.Context context, int status, Outcome outcome) {
    String type = WebStacks.contentType(context);
    if (type == null) {
      return WebStacks.isWebSocket(context);
    }
    // A server shows by finishing a sequence that it was an answer. A client cannot tell.
    boolean unfinished = outcome != Outcome.SUCCESS || context instanceof SenderContext<?>;
    return startsWith(type, EVENTS)
        || (unfinished
            && status / 100 == 2
            && SEQUENCES.stream().anyMatch(each -> startsWith(type, each)));
  }

  private static boolean startsWith(String type, String start) {
    return type.regionMatches(true, 0, start, 0, start.length());
  }
}
