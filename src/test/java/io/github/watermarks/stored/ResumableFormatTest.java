package io.github.watermarks.stored;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Resumable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A fixture has a name, a snapshot that is never written again, and the results that followed it.
 */
class ResumableFormatTest {
  static Set<String> names() {
    return new Job().transformers().keySet();
  }

  @ParameterizedTest
  @MethodSource("names")
  void aFixtureOpensAndGoesOnAsAnUncutRunWould(String name) throws IOException {
    List<String> line = FixturesTest.fixtures("resumable/" + name).get(0);
    Job job = new Job();
    job.readings(50).blockLast();
    Resumable<Job.Reading, Object> resumable = job.resumable(name);

    resumable.restore(Base64.getDecoder().decode(line.get(1)));

    List<Object> results = job.readings(60).transform(resumable).collectList().block();
    assertThat(results).isNotEmpty().hasToString(line.get(2));
    Job uncut = new Job();
    assertThat(uncut.readings(110).transform(uncut.resumable(name)).collectList().block())
        .endsWith(results.toArray());
  }

  @Test
  void aPaceThatWasWorkedOutInAnotherWayIsFoundAnew() throws IOException {
    String stored =
        new String(
            Base64.getDecoder().decode(FixturesTest.fixtures("resumable/silentFor").get(0).get(1)),
            StandardCharsets.ISO_8859_1);
    assertThat(stored).contains("median15");
    Job job = new Job();
    job.readings(50).blockLast();
    Resumable<Job.Reading, Object> resumable = job.resumable("silentFor");

    resumable.restore(
        FuzzTest.resealed(
            stored.replace("median15", "another1").getBytes(StandardCharsets.ISO_8859_1)));

    assertThat(job.readings(60).transform(resumable).collectList().block())
        .anyMatch(event -> event.toString().contains("key=3, value=AlarmEvent[firing=true"));
  }

  @ParameterizedTest
  @MethodSource("names")
  void damageIsRefusedOrHarmless(String name) throws IOException {
    byte[] good =
        Base64.getDecoder().decode(FixturesTest.fixtures("resumable/" + name).get(0).get(1));
    Random random = new Random(name.hashCode());
    int refused = 0;
    for (int round = 0; round < 1500; round++) {
      Job job = new Job();
      job.readings(50).blockLast();
      Resumable<Job.Reading, Object> resumable = job.resumable(name);
      byte[] empty = resumable.snapshot();
      if (FuzzTest.refusal(() -> resumable.restore(FuzzTest.mutate(good, random))).isEmpty()) {
        job.readings(20).transform(resumable).take(500).blockLast();
        resumable.restore(resumable.snapshot());
      } else {
        refused++;
        assertThat(resumable.snapshot()).isEqualTo(empty);
      }
    }
    assertThat(refused).isBetween(300, 1499);
  }
}
