package io.github.watermarks.spring.internal.objective;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.support.Time;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.test.scheduler.VirtualTimeScheduler;

/** An objective with its defaults, with requests that come at random. */
class JudgeTest {

  private static final long SECOND = 1_000_000_000;
  private static final Goal GOAL =
      new Goal(
          "all",
          SeriesFilter.ALL,
          10 * SECOND,
          new BigDecimal("0.01"),
          ofMinutes(5),
          Long.MAX_VALUE);

  private final Random random = new Random(52);
  private Judge judge = new Judge(GOAL, new Time(VirtualTimeScheduler.create()));
  private long now;

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 10, 1000})
  void aHealthyMonthRaisesNoAlert(double perSecond) {
    assertThat(secondsUntil(Judge.Finding::isFarOff, perSecond, 0.005, 30 * 86_400))
        .isEqualTo(30 * 86_400);
  }

  /**
   * The medians of 21 outages, each of which lasts half an hour. The table in docs/on-call.md has
   * them.
   */
  @ParameterizedTest
  @CsvSource({
    "0.1, 1, 50, 302",
    "10, 1, 5, 27",
    "1000, 1, 5, 27",
    "0.1, 0.05, 1800, 221",
    "10, 0.05, 110, 25",
    "1000, 0.05, 103, 25"
  })
  void anOutageFiresAndClearsAfterSoManySeconds(
      double perSecond, double share, int toFire, int toClear) {
    List<Integer> fired = new ArrayList<>();
    List<Integer> cleared = new ArrayList<>();
    for (int round = 0; round < 21; round++) {
      judge = new Judge(GOAL, new Time(VirtualTimeScheduler.create()));
      secondsUntil(finding -> false, perSecond, 0.005, 600 + round);
      fired.add(secondsUntil(Judge.Finding::isFarOff, perSecond, share, 1800));
      secondsUntil(finding -> false, perSecond, share, 1800 - fired.get(round));
      cleared.add(secondsUntil(Judge.Finding::isMet, perSecond, 0.005, 1800));
    }

    assertThat(Stream.of(fired, cleared).map(times -> times.stream().sorted().toList().get(10)))
        .containsExactly(toFire, toClear);
  }

  @Test
  void oneRequestAMinuteThatAlwaysFailsFiresWithTheThird() {
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(
                    minute -> {
                      judge.add(new Tally(1, 1, 0, 0), 60L * minute * SECOND);
                      return judge.at(60L * minute * SECOND).isFarOff();
                    }))
        .containsExactly(false, false, true, true);
  }

  private int secondsUntil(
      Predicate<Judge.Finding> test, double perSecond, double share, int most) {
    for (int second = 1; second < most; second++) {
      now += SECOND;
      int failed = arrivals(perSecond * share);
      int count = failed + arrivals(perSecond * (1 - share));
      if (count > 0) {
        judge.add(new Tally(count, failed, 0, 0), now);
      }
      if (test.test(judge.at(now))) {
        return second;
      }
    }
    return most;
  }

  /** Poisson, which for many is as good as normal. */
  private int arrivals(double mean) {
    if (mean > 100) {
      return (int) Math.round(random.nextGaussian(mean, Math.sqrt(mean)));
    }
    int count = 0;
    for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
      count++;
    }
    return count;
  }
}
