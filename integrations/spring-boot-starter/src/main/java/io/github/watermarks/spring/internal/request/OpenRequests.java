package io.github.watermarks.spring.internal.request;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.support.Time;
import io.micrometer.observation.Observation;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The requests that have started and not stopped.
 *
 * <p><strong>Design.</strong> They are in linked lists, one for each few threads, so that a request
 * takes an uncontended lock twice and allocates nothing more. The tick walks the lists, and picks
 * those whose age has passed a mark. It reads their tags outside the lock, and then notes its
 * review under the lock, but only if the request is still listed. The stop takes the request out
 * under that lock first. So either the tick reports it and the stop sees that, or neither.
 */
public final class OpenRequests {

  public static final Duration STUCK = Duration.ofSeconds(10);

  /**
   * Reading tags takes about a microsecond. Those that are left over come next, or are judged at
   * their end.
   */
  private static final int REVIEWS_IN_A_TICK = 4000;

  private static final int MOST_STUCK_SERIES = 100;

  /** Hears of an open request whose age has passed a mark. */
  @FunctionalInterface
  public interface Reviewer {
    /**
     * The ages are in nanoseconds, and include a wait for the event loop. {@code before} is -1 the
     * first time.
     */
    void onAged(Tagged tags, long before, long age);
  }

  private static final class Stripe {
    @Nullable OpenRequest first;
  }

  private record Seen(OpenRequest request, Observation.Context context, long age) {}

  private final Stripe[] stripes =
      new Stripe[Integer.highestOneBit(8 * Runtime.getRuntime().availableProcessors())];
  private final TagReader tags;
  private final Time time;

  OpenRequests(TagReader tags, Time time) {
    this.tags = tags;
    this.time = time;
    Arrays.setAll(stripes, i -> new Stripe());
  }

  /** Notes that a request waited for its event loop before it started. */
  public void hasWaited(Observation.Context context, long nanos) {
    OpenRequest request = of(context);
    if (request != null) {
      request.hasWaited(nanos);
    }
  }

  /** Tells of each that has reached one of these ages since the last call. */
  public void review(long[] marks, Reviewer reviewer) {
    long[] all =
        LongStream.concat(LongStream.of(marks), LongStream.of(STUCK.toNanos()))
            .distinct()
            .toArray();
    for (Seen seen :
        pick(REVIEWS_IN_A_TICK, (request, age) -> isDue(request, age + request.waited(), all))) {
      OpenRequest request = seen.request();
      Tagged tagged = tagsOf(seen.context());
      long age = seen.age() + request.waited();
      long before;
      synchronized (stripes[request.stripe]) {
        if (!request.isListed) {
          continue;
        }
        before = request.reviewedAt;
        request.reviewedAt = age;
        request.reviewedAs = tagged;
        if (age >= STUCK.toNanos() && request.weakContext == null) {
          request.weakContext = new WeakReference<>(seen.context());
          request.context = null;
        }
      }
      if (tagged != null) {
        reviewer.onAged(tagged, before, age);
      }
    }
  }

  /** Those that have been open for {@link #STUCK} and are no streams, by series, the most first. */
  public List<Stuck> stuck(SeriesFilter filter) {
    Map<SeriesId, Stuck> bySeries = new HashMap<>();
    for (Seen seen : pick(Integer.MAX_VALUE, (request, age) -> age >= STUCK.toNanos())) {
      Tagged tagged = tagsOf(seen.context());
      if (tagged != null && filter.matches(tagged.id())) {
        bySeries.merge(
            tagged.id(), new Stuck(tagged.id(), 1, seen.age() / 1_000_000), Stuck::merge);
      }
    }
    return bySeries.values().stream().sorted(Stuck.MOST_FIRST).limit(MOST_STUCK_SERIES).toList();
  }

  @Nullable OpenRequest of(Observation.Context context) {
    return context.get(this);
  }

  @SuppressWarnings("deprecation") // threadId() needs Java 19
  void start(Observation.Context context, InFlightWindows.@Nullable Counter counter) {
    OpenRequest request =
        new OpenRequest(
            time.nanos(), counter, (int) Thread.currentThread().getId() & (stripes.length - 1));
    context.put(this, request);
    if (counter == null) {
      return;
    }
    counter.start();
    Stripe stripe = stripes[request.stripe];
    synchronized (stripe) {
      request.context = context;
      request.isListed = true;
      request.next = stripe.first;
      if (stripe.first != null) {
        stripe.first.previous = request;
      }
      stripe.first = request;
    }
  }

  /** Null if it has been stopped before. */
  @Nullable OpenRequest stop(Observation.Context context, long now) {
    if (!(context.remove(this) instanceof OpenRequest request)) {
      return null;
    }
    if (request.counter != null) {
      synchronized (stripes[request.stripe]) {
        unlist(request, now);
      }
    }
    return request;
  }

  private void unlist(OpenRequest request, long now) {
    if (!request.isListed) {
      return;
    }
    request.isListed = false;
    if (request.previous == null) {
      stripes[request.stripe].first = request.next;
    } else {
      request.previous.next = request.next;
    }
    if (request.next != null) {
      request.next.previous = request.previous;
    }
    request.previous = null;
    request.next = null;
    requireNonNull(request.counter).stop(now);
  }

  private interface Test {
    boolean passes(OpenRequest request, long age);
  }

  private List<Seen> pick(int most, Test test) {
    List<Seen> picked = new ArrayList<>();
    long now = time.nanos();
    for (Stripe stripe : stripes) {
      synchronized (stripe) {
        for (OpenRequest request = stripe.first, next; request != null; request = next) {
          next = request.next;
          Observation.Context context = request.context();
          if (context == null) {
            unlist(request, now);
          } else if (picked.size() < most && test.passes(request, now - request.start)) {
            picked.add(new Seen(request, context, now - request.start));
          }
        }
      }
    }
    return picked;
  }

  private static boolean isDue(OpenRequest request, long age, long[] marks) {
    for (long mark : marks) {
      if (request.reviewedAt < mark && mark <= age) {
        return true;
      }
    }
    return false;
  }

  /** Null for one that is hidden or a stream. */
  private @Nullable Tagged tagsOf(Observation.Context context) {
    try {
      return Streams.isOpenStream(context)
          ? null
          : tags.read(String.valueOf(context.getName()), WebStacks.tagsSoFar(context));
    } catch (RuntimeException hasJustEnded) {
      // Its own thread goes on meanwhile, and a servlet container recycles what has ended.
      return null;
    }
  }
}
