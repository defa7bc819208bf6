package io.github.watermarks;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What a listener hears of an element that is ignored stays true. */
class IgnoredElementsTest {

  private final List<Long> ignored = new ArrayList<>();

  @Test
  void anElementThatWasReportedAsIgnoredStaysSoEvenIfTheListenerMakesRoomForIt() {
    AtomicReference<HighWaterMark<Long>> mark = new AtomicReference<>();
    mark.set(HighWaterMark.of(tenSeconds(late -> mark.get().reset())));
    mark.get().store(100L);

    assertThat(mark.get().store(1L)).isFalse();
    assertThat(mark.get().value()).isEmpty();
  }

  @Test
  void anElementThatWasReportedAsIgnoredStaysSoEvenIfOthersHaveMadeItAnOrdinaryOne() {
    AtomicReference<HighWaterMark<Long>> mark = new AtomicReference<>();
    mark.set(
        HighWaterMark.of(
            tenSeconds(
                late -> {
                  mark.get().reset();
                  mark.get().store(1L);
                  mark.get().store(2L);
                })));
    mark.get().store(100L);

    assertThat(mark.get().store(5L)).isFalse();
    assertThat(mark.get().value()).contains(2L);
    assertThat(mark.get().store(3L)).isTrue();
  }

  @Test
  void aWindowThatEndsNowReportsWhatIsOlderThanItsSpan() {
    TestClock clock = new TestClock();
    long now = clock.now(TimeUnit.MILLISECONDS) / 1000;
    HighWaterMark<Long> mark = HighWaterMark.of(tenSeconds(ignored::add).endingNow(clock));

    assertThat(mark.store(now - 10)).isFalse();
    assertThat(mark.store(now - 9)).isTrue();
    assertThat(ignored).containsExactly(now - 10);
  }

  private static Window<Long> tenSeconds(Consumer<Long> listener) {
    return Window.<Long>eventTime(ofSeconds(10), Instant::ofEpochSecond).onIgnored(listener);
  }
}
