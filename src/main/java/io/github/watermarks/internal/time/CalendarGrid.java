package io.github.watermarks.internal.time;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MONTHS;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneRules;
import java.util.HashSet;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The local hours, days, weeks, months or years of a zone.
 *
 * <p>Each local boundary stands for the instant that {@link ZonedDateTime#of} gives, and for hours
 * in an overlap also for the later one. A period lies between two such instants that are
 * neighbours.
 */
public final class CalendarGrid extends PeriodGrid {
  /** No change of offset has been longer than a day. */
  private static final Duration REACH = Duration.ofDays(2);

  // Local dates end a little before instants do. The periods around these two go on to the end.
  private static final Instant FAR_PAST = LocalDateTime.MIN.plusYears(9).toInstant(ZoneOffset.UTC);
  private static final Instant FAR_FUTURE =
      LocalDateTime.MAX.minusYears(9).toInstant(ZoneOffset.UTC);

  private final ChronoUnit unit;
  private final ZoneId zone;
  private final Duration shift;

  /** The unit has been checked, and the shift is shorter. */
  public CalendarGrid(ChronoUnit unit, ZoneId zone, Duration shift) {
    this.unit = unit;
    this.zone = zone.normalized();
    this.shift = shift;
  }

  /** The shortest that a unit is in local time, or null if it is none of a calendar's. */
  public static @Nullable Duration shortest(ChronoUnit unit) {
    return switch (unit) {
      case HOURS, DAYS, WEEKS -> unit.getDuration();
      case MONTHS -> Duration.ofDays(28);
      case YEARS -> Duration.ofDays(365);
      default -> null;
    };
  }

  /** A shift is less than this, forward or back. A month may start on any of its days. */
  public Duration limitOfShift(boolean isBack) {
    return unit == MONTHS && !isBack ? Duration.ofDays(31) : Objects.requireNonNull(shortest(unit));
  }

  public ChronoUnit unit() {
    return unit;
  }

  public CalendarGrid shiftedBy(Duration localTime) {
    return new CalendarGrid(unit, zone, localTime);
  }

  /** The calls that make it. Snapshots hold this, so it never changes. */
  public String describe(String moreArguments, Function<Duration, String> spelling) {
    return "calendar("
        + unit.name()
        + ","
        + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId())
        + moreArguments
        + ")"
        + (shift.isZero() ? "" : ".shiftedBy(" + spelling.apply(shift) + ")");
  }

  @Override
  Bounds find(Instant time) {
    Bounds found =
        boundariesAround(
            time.isBefore(FAR_PAST) ? FAR_PAST : time.isAfter(FAR_FUTURE) ? FAR_FUTURE : time);
    return new Bounds(
        found.includes(FAR_PAST) ? Instant.MIN : found.start(),
        found.includes(FAR_FUTURE) ? Instant.MAX : found.end());
  }

  @Override
  public Duration usualLength() {
    return unit.getDuration();
  }

  @Override
  public Duration longest() {
    return unit.getDuration().plus(REACH);
  }

  private Bounds boundariesAround(Instant time) {
    NavigableSet<Instant> boundaries = new TreeSet<>();
    for (ZoneOffset offset : offsetsAround(time)) {
      LocalDateTime start = startOf(LocalDateTime.ofInstant(time, offset).minus(shift));
      for (int step = -2; step <= 2; step++) {
        ZonedDateTime boundary = ZonedDateTime.of(shifted(start.plus(step, unit)), zone);
        boundaries.add(boundary.toInstant());
        if (unit == HOURS) {
          boundaries.add(boundary.withLaterOffsetAtOverlap().toInstant());
        }
      }
    }
    return new Bounds(
        Objects.requireNonNull(boundaries.floor(time)),
        Objects.requireNonNull(boundaries.higher(time)));
  }

  /** A month that is too short for the shift starts on its last day. */
  private LocalDateTime shifted(LocalDateTime start) {
    long tooMany = unit == MONTHS ? shift.toDays() + 1 - start.toLocalDate().lengthOfMonth() : 0;
    return start.plus(shift).minusDays(Math.max(0, tooMany));
  }

  private Set<ZoneOffset> offsetsAround(Instant time) {
    ZoneRules rules = zone.getRules();
    Set<ZoneOffset> offsets = new HashSet<>(Set.of(rules.getOffset(time.minus(REACH))));
    for (var change = rules.nextTransition(time.minus(REACH));
        change != null && change.getInstant().isBefore(time.plus(REACH));
        change = rules.nextTransition(change.getInstant())) {
      offsets.add(change.getOffsetAfter());
    }
    return offsets;
  }

  private LocalDateTime startOf(LocalDateTime time) {
    LocalDateTime midnight = time.truncatedTo(DAYS);
    return switch (unit) {
      case HOURS -> time.truncatedTo(HOURS);
      case WEEKS -> midnight.with(DayOfWeek.MONDAY);
      case MONTHS -> midnight.withDayOfMonth(1);
      case YEARS -> midnight.withDayOfYear(1);
      default -> midnight;
    };
  }
}
