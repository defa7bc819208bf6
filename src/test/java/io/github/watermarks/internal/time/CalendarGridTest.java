package io.github.watermarks.internal.time;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MONTHS;
import static java.time.temporal.ChronoUnit.WEEKS;
import static java.time.temporal.ChronoUnit.YEARS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.time.zone.ZoneRules;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the periods to java.time in every zone, around each change of offset since 1970. */
class CalendarGridTest {
  private static final Instant END = Instant.parse("2030-01-01T00:00:00Z");
  private static final List<Duration> SHIFTS =
      List.of(
          Duration.ZERO, Duration.ZERO, ofMinutes(30), ofMinutes(-30), ofMinutes(150), ofHours(17));

  @ParameterizedTest
  @EnumSource(names = {"HOURS", "DAYS", "WEEKS", "MONTHS", "YEARS"})
  void eachPeriodLiesBetweenTwoNeighbouringBoundaries(ChronoUnit unit) {
    Random random = new Random(37);
    Set<ZoneRules> seen = new HashSet<>();
    int changes = 0;
    for (String id : new TreeSet<>(ZoneId.getAvailableZoneIds())) {
      ZoneId zone = ZoneId.of(id);
      var change = seen.add(zone.getRules()) ? zone.getRules().nextTransition(Instant.EPOCH) : null;
      for (;
          change != null && change.getInstant().isBefore(END);
          change = zone.getRules().nextTransition(change.getInstant())) {
        Duration shift = SHIFTS.get(random.nextInt(unit == HOURS ? 4 : SHIFTS.size()));
        NavigableSet<Instant> boundaries =
            boundaries(change.getDateTimeBefore().toLocalDate(), unit, zone, shift);
        for (long seconds : new long[] {-1, 0, random.nextInt(14_400) - 7200}) {
          Instant time = change.getInstant().plusSeconds(seconds);
          var expected = new PeriodGrid.Bounds(boundaries.floor(time), boundaries.higher(time));
          var actual = new CalendarGrid(unit, zone, shift).around(time);
          if (!actual.equals(expected)) {
            assertThat(actual).as("%s in %s, shifted by %s", time, zone, shift).isEqualTo(expected);
          }
        }
        changes++;
      }
    }
    assertThat(changes).isGreaterThan(10_000);
  }

  @Test
  void aDayThatWasSkippedIsNoPeriod() {
    CalendarGrid samoa = new CalendarGrid(DAYS, ZoneId.of("Pacific/Apia"), Duration.ZERO);
    PeriodGrid.Bounds before = samoa.around(Instant.parse("2011-12-30T09:59:59Z"));

    assertThat(before.end()).isEqualTo("2011-12-30T10:00:00Z");
    assertThat(samoa.around(before.end()).end()).isEqualTo("2011-12-31T10:00:00Z");
  }

  @Test
  void theEndsOfTimeHaveTheirPeriods() {
    CalendarGrid years = new CalendarGrid(YEARS, ZoneId.of("Europe/Berlin"), ofDays(-300));

    assertThat(years.around(Instant.MIN).start()).isEqualTo(Instant.MIN);
    assertThat(years.around(Instant.MAX).end()).isEqualTo(Instant.MAX);
  }

  @Test
  void theZonesRulesAreReadOnceAPeriod() {
    CalendarGrid days = new CalendarGrid(DAYS, ZoneId.of("Europe/Berlin"), Duration.ZERO);

    assertThat(days.around(Instant.ofEpochSecond(9)))
        .isSameAs(days.around(Instant.ofEpochSecond(999)));
  }

  /** Every boundary for some units around a date, straight from the definition. */
  private static NavigableSet<Instant> boundaries(
      LocalDate date, ChronoUnit unit, ZoneId zone, Duration shift) {
    LocalDate first =
        unit == WEEKS
            ? date.with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY))
            : unit == MONTHS
                ? date.with(TemporalAdjusters.firstDayOfMonth())
                : unit == YEARS ? date.with(TemporalAdjusters.firstDayOfYear()) : date;
    NavigableSet<Instant> boundaries = new TreeSet<>();
    for (int i = unit == HOURS ? -30 : -3; i <= (unit == HOURS ? 54 : 4); i++) {
      LocalDateTime local = first.atStartOfDay().plus(i, unit).plus(shift);
      boundaries.add(ZonedDateTime.of(local, zone).toInstant());
      if (unit == HOURS) {
        zone.getRules()
            .getValidOffsets(local)
            .forEach(offset -> boundaries.add(local.toInstant(offset)));
      }
    }
    return boundaries;
  }
}
