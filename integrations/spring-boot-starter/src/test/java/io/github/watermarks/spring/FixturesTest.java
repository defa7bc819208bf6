package io.github.watermarks.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.fleet.OwnReplies;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.Question;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.history.Trail;
import io.github.watermarks.spring.internal.loop.LoopLag;
import io.github.watermarks.spring.internal.request.Stuck;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.slowest.FailedRequest;
import io.github.watermarks.spring.internal.slowest.SlowRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.util.FileSystemUtils;

/**
 * The fixtures are never written again. They are as of second 22, after twelve jobs that each
 * failed in a second. An objective has fired, and the webhook has not had that yet.
 */
class FixturesTest extends Starter {
  private static final Path FIXTURES = Path.of("src/test/resources/v3");
  private static final SeriesId JOB = new SeriesId(List.of("job", "kind", "a"));

  @AutoClose private final FakePeers fakes = new FakePeers();
  @TempDir private Path folder;

  @Test
  void theFilesOpenWhole() throws IOException {
    FileSystemUtils.copyRecursively(FIXTURES.resolve("state"), folder);
    clock.advanceTimeBy(ofSeconds(22));
    List<String> notices = new CopyOnWriteArrayList<>();
    String webhook =
        fakes.add(
            "/hook",
            exchange -> {
              notices.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
              exchange.sendResponseHeaders(200, -1);
              exchange.close();
            });

    with(folder, webhook)
        .run(
            context -> {
              clock.advanceTimeBy(ofSeconds(1));
              assertWhole(own(context));
              assertThat(context.getBean(Latencies.class).inFlight().get(0).peak())
                  .containsEntry(ofMinutes(1), 1);
              tickUntil(() -> !notices.isEmpty());
            });
    assertThat(notices).singleElement().asString().contains("jobs is firing on shop-1");
  }

  @Test
  void aReplyOpensWithAllItsSections() throws IOException {
    PeerReply reply = ReplyFormat.read(Files.readAllBytes(FIXTURES.resolve("peer-reply.bin")));

    assertWhole(reply);
    assertThat(reply.health().stuck()).containsExactly(new Stuck(JOB, 60, 41_200));
    assertThat(reply.health().loopLag()).isEqualTo(new LoopLag(0.2, Map.of(ofMinutes(1), 7950.0)));
  }

  private static void assertWhole(PeerReply reply) {
    var figures = reply.series().rows().get(JOB).get(ofMinutes(1));
    assertThat(figures.millis())
        .isEqualTo(Distribution.of(0.01, DoubleStream.generate(() -> 1000).limit(12).toArray()));
    assertThat(figures.errors()).isEqualTo(12);
    assertThat(reply.health().objectives())
        .map(status -> tuple(status.id(), status.firing(), status.reason().bad()))
        .containsExactly(tuple("jobs", true, 12L));
    assertThat(reply.health().alerts())
        .map(Alert::instanceName, Alert::from, Alert::until, alert -> alert.reason().route())
        .containsExactly(tuple("shop-1", 4000L, null, JOB));

    PeerReply.Details details = reply.details().get(JOB);
    assertThat(details.history().points())
        .map(Trail.Point::at, Trail.Point::errors)
        .containsExactly(tuple(10_000L, 9L), tuple(20_000L, 12L));
    assertThat(details.examples().slowest())
        .map(SlowRequest::millis)
        .containsExactly(1000.0, 1000.0, 1000.0);
    assertThat(details.examples().failed())
        .map(failed -> failed.request().at(), FailedRequest::exception)
        .startsWith(tuple(12_000L, "IOException"));
  }

  /** All that this instance would tell a peer, in one reply. */
  private static PeerReply own(ApplicationContext context) {
    OwnReplies replies = context.getBean(OwnReplies.class);
    PeerReply figures = replies.to(Question.ofFigures(SeriesFilter.ALL));
    PeerReply details =
        replies.to(
            new Question(SeriesFilter.ALL, Question.Part.DETAILS, Question.MOST_DETAILED, null));
    return new PeerReply(
        figures.instance(),
        figures.name(),
        figures.windows(),
        figures.series(),
        figures.health(),
        List.of(JOB),
        details.details());
  }

  private ApplicationContextRunner with(Path state, String webhook) {
    return runner.withPropertyValues(
        "management.endpoints.web.exposure.include=watermarks",
        "watermarks.instance-name=shop-1",
        "watermarks.windows=1m",
        "watermarks.objectives.jobs.name=job",
        "watermarks.notify.webhook=" + webhook,
        "watermarks.state.directory=" + state);
  }
}
