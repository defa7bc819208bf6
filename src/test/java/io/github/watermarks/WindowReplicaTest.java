package io.github.watermarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WindowReplicaTest {

  @Test
  void aReceiptIsEmptyUnlessAWindowIgnoredTheElement() {
    List<Integer> ignored = new ArrayList<>();
    Window<Integer> events =
        Window.<Integer>eventTime(ofSeconds(10), Instant::ofEpochSecond).onIgnored(ignored::add);
    WindowStatistic<Integer, Integer> statistic =
        Watermarks.combine(
            Watermarks.<Integer>min(Window.all()), Watermarks.<Integer>min(events), Integer::sum);
    WindowReplica<Integer, Integer> original = replica(statistic);
    WindowReplica<Integer, Integer> copy = replica(statistic);

    original.store(100);
    assertThat(original.receipt()).isEmpty();
    assertThat(original.ignoredLast()).isFalse();
    copy.restore(original.snapshot());
    original.store(1);
    assertThat(original.receipt()).containsExactly(0, 1);
    assertThat(original.ignoredLast()).isTrue();
    copy.replay(1, original.receipt());

    assertThat(copy.value()).contains(101);
    assertThat(ignored).containsExactly(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> copy.replay(1, new byte[] {7}))
        .withMessageContaining("receipt");
  }

  @Test
  void aMappedMaxSetsNewMarksAndACombinationOfOneDoesNot() {
    WindowStatistic<Long, Long> max = Watermarks.countMode(3);

    assertThat(setsAMark(max.map(value -> -value))).isTrue();
    assertThat(setsAMark(Watermarks.combine(List.of(max), results -> results.of(max)))).isFalse();
  }

  private static boolean setsAMark(WindowStatistic<Long, Long> statistic) {
    return WindowReplica.<Long, Long>of(statistic, value -> new byte[0], bytes -> 0L).store(1L);
  }

  @Test
  void theEnginesEncodingServesElementsButNotWhatTheyAreMappedTo() {
    WindowReplica<Path, Path> ofElements =
        paths(
            Watermarks.movingReduce(
                Window.count(2), (Path older, Path newer) -> older.resolve(newer)));
    WindowReplica<Path, URI> mapped =
        paths(Watermarks.movingReduce(Window.count(2), Path::toUri, (older, newer) -> newer));
    ofElements.store(Path.of("a"));
    mapped.store(Path.of("a"));

    ofElements.restore(ofElements.snapshot());

    assertThat(ofElements.value()).contains(Path.of("a"));
    assertThatIllegalArgumentException()
        .isThrownBy(mapped::snapshot)
        .withMessageContaining("java.net.URI");
  }

  private static WindowReplica<Integer, Integer> replica(
      WindowStatistic<Integer, Integer> statistic) {
    return WindowReplica.of(
        statistic,
        i -> ByteBuffer.allocate(4).putInt(i).array(),
        bytes -> ByteBuffer.wrap(bytes).getInt());
  }

  private static <R> WindowReplica<Path, R> paths(WindowStatistic<Path, R> statistic) {
    return WindowReplica.of(
        statistic,
        path -> path.toString().getBytes(UTF_8),
        bytes -> Path.of(new String(bytes, UTF_8)));
  }
}
