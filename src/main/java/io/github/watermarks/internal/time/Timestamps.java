package io.github.watermarks.internal.time;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.log.Warning;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How an event-time window reads its elements' times, and who hears of those that it ignores.
 *
 * @param limits none for the default rules, and more than one only for several windows together
 * @param log counts the ignored elements if there is no listener
 */
public record Timestamps<T>(
    Function<? super T, Instant> function,
    List<MaxAhead> limits,
    List<Consumer<? super T>> listeners,
    Warning log) {
  /**
   * How far past a clock's time a timestamp may be.
   *
   * @param clock null for that of the window
   */
  public record MaxAhead(Duration ahead, @Nullable Clock clock) {}

  /** {@code window} names it in the log. */
  public static <T> Timestamps<T> of(Function<? super T, Instant> function, String window) {
    return new Timestamps<>(
        function,
        List.of(),
        List.of(),
        new Warning(
            "The window " + window + " has ignored elements, which Window.onIgnored would get"));
  }

  /** Several as one: the first gives the time, and the limits and listeners of all apply. */
  public static <T> Timestamps<T> together(List<Timestamps<? super T>> all) {
    return new Timestamps<>(
        all.get(0).function(),
        all.stream().flatMap(each -> each.limits().stream()).distinct().toList(),
        all.stream()
            .<Consumer<? super T>>flatMap(each -> each.listeners().stream())
            .distinct()
            .toList(),
        all.get(0).log());
  }

  public Timestamps<T> with(MaxAhead limit) {
    return new Timestamps<>(function, List.of(limit), listeners, log);
  }

  public Timestamps<T> with(Consumer<? super T> listener) {
    return new Timestamps<>(function, limits, List.of(listener), log);
  }

  public Instant of(T element) {
    return requireNonNull(function.apply(element), "the timestamp function returned null");
  }

  /** Who hears of an element that is ignored for this reason. */
  public List<Consumer<? super T>> listenersFor(Judgement why) {
    return listeners.isEmpty() ? List.of(new Logged(log, why.cause())) : listeners;
  }

  public void log(Judgement why) {
    log.count(why.cause());
  }

  /** A record, so that one window which stands twice in a combination counts an element once. */
  private record Logged(Warning log, String cause) implements Consumer<Object> {
    @Override
    public void accept(Object element) {
      log.count(cause);
    }
  }
}
