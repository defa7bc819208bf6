package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.series.Outcome;
import io.micrometer.observation.Observation;
import java.net.SocketTimeoutException;
import java.net.http.HttpTimeoutException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Tells how a request ended. */
final class Outcomes {
  /** A cycle of causes must not hang a request. */
  private static final int MOST_CAUSES = 16;

  /** What servlet containers throw when they write to a client that has left. */
  private static final Set<String> CLIENT_LEFT =
      Set.of("ClientAbortException", "EofException", "AsyncRequestNotUsableException");

  private Outcomes() {}

  /** {@code status} is 0 if there is none, and {@code word} is what the tags call the outcome. */
  static Outcome of(Observation.Context context, int status, String word) {
    Throwable inServlet = WebStacks.servletFailure(context);
    Throwable error = context.getError();
    boolean isAborted = WebStacks.isAborted(context);
    // Both stacks set a status for a client that has left, though nobody gets it.
    if ((inServlet != null && clientLeft(inServlet, status)) || WebStacks.lostItsClient(context)) {
      return Outcome.CANCELLED;
    }
    if ((status >= 500 || word.equals("SERVER_ERROR")) && !(isAborted && error == null)) {
      return Outcome.ERROR;
    }
    if (isAborted || word.equals("cancelled")) {
      return Outcome.CANCELLED;
    }
    // WebFlux's 404 carries an exception, and is still the client's error.
    if (status >= 400 || word.equals("CLIENT_ERROR")) {
      return Outcome.CLIENT_ERROR;
    }
    if (error == null) {
      return Outcome.SUCCESS;
    }
    return hasCause(error, Outcomes::isGivingUp) ? Outcome.CANCELLED : Outcome.ERROR;
  }

  /** A bare "broken pipe" is about this client only if the answer to it had begun. */
  private static boolean clientLeft(Throwable error, int status) {
    return hasCause(error, cause -> CLIENT_LEFT.contains(cause.getClass().getSimpleName()))
        || (status < 500 && WebStacks.isDisconnect(error));
  }

  /** Netty and the HTTP clients each have timeouts of their own, with no type in common. */
  private static boolean isGivingUp(Throwable cause) {
    return cause instanceof TimeoutException
        || cause instanceof CancellationException
        || cause instanceof SocketTimeoutException
        || cause instanceof HttpTimeoutException
        || cause.getClass().getSimpleName().endsWith("TimeoutException");
  }

  private static boolean hasCause(Throwable error, Predicate<Throwable> test) {
    return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
        .limit(MOST_CAUSES)
        .anyMatch(test);
  }
}
