package io.github.watermarks.internal.replica;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.operator.Computation;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.snapshot.Codecs;
import io.github.watermarks.internal.snapshot.ValueCodec;
import io.github.watermarks.internal.timeline.Outcome;
import io.github.watermarks.internal.timeline.Timeline;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** What the replicas of a window and of an alarm have in common. */
public final class Replicas {

  private Replicas() {}

  /** Refuses a statistic whose replay would differ. */
  public static <T, R> Plan<T, R> planOf(Computation<T, R> statistic) {
    if (statistic.timing().clocked()) {
      throw new IllegalArgumentException(
          statistic
              + " has a time window, a calendar by arrival or endingNow(), which follow the clock, so a replay would differ;"
              + " use Window.eventTime(span, element -> element.time()), a count window or all()");
    }
    return statistic.plan();
  }

  public static <T> Codecs withElements(
      Codecs codecs, Function<? super T, byte[]> encode, Function<byte[], ? extends T> decode) {
    return codecs.withElements(
        ValueCodec.<T>ofAnyClass(notNull(encode, "encode"), notNull(decode, "decode")));
  }

  /** From now on, the window's results hold copies of the objects that it keeps. */
  public static <T> void giveCopies(WindowState<T, ?> window, Plan<T, ?> plan, Codecs codecs) {
    List<Timeline<T, ?>> terms = window.terms();
    for (int i = 0; i < terms.size(); i++) {
      terms.get(i).copyResultsWith(codecs.copierFor(plan.terms().get(i)));
    }
  }

  /** The code of what each term did with the last element, without the zeros at the end. */
  public static byte[] outcomesOf(List<? extends Timeline<?, ?>> terms) {
    byte[] outcomes = new byte[terms.size()];
    int length = 0;
    for (int i = 0; i < outcomes.length; i++) {
      outcomes[i] = terms.get(i).outcome().code();
      length = outcomes[i] == 0 ? length : i + 1;
    }
    return Arrays.copyOf(outcomes, length);
  }

  public static boolean anyIgnored(List<? extends Timeline<?, ?>> terms) {
    for (Timeline<?, ?> term : terms) {
      if (term.outcome().ignores()) {
        return true;
      }
    }
    return false;
  }

  /** Stores an element so that it has the same outcomes again. */
  public static <T> void replay(List<Timeline<T, ?>> terms, T element, byte[] outcomes) {
    boolean fits = outcomes.length <= terms.size();
    for (byte code : outcomes) {
      fits &= Outcome.ofCode(code) != null;
    }
    if (!fits) {
      throw invalid("receipt", "one of this statistic", Arrays.toString(outcomes));
    }
    for (int i = 0; i < terms.size(); i++) {
      Outcome outcome = i < outcomes.length ? Outcome.ofCode(outcomes[i]) : Outcome.TAKEN;
      terms.get(i).replay(element, requireNonNull(outcome));
    }
  }
}
