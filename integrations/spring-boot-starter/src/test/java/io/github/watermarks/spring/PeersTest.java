package io.github.watermarks.spring;

import static io.github.watermarks.spring.FakePeers.answer;
import static io.github.watermarks.spring.FakePeers.reply;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.github.watermarks.spring.internal.endpoint.Answers;
import io.github.watermarks.spring.internal.endpoint.Json;
import io.github.watermarks.spring.internal.fleet.Health;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.PeerStatus;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesTable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.commons.util.ExceptionUtils;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import reactor.core.publisher.Mono;

/** How peers are asked, with no server of the starter's. */
@ExtendWith(OutputCaptureExtension.class)
class PeersTest {
  @AutoClose private final FakePeers fakes = new FakePeers();
  private final ApplicationContextRunner runner =
      new ApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(WatermarksAutoConfiguration.class))
          .withPropertyValues(
              "management.endpoints.web.exposure.include=watermarks",
              "watermarks.windows=1m",
              "watermarks.fleet.timeout=1m");

  @Test
  void callersThatOverlapShareOneRoundAndALaterOneGetsAnother() {
    AtomicInteger questions = new AtomicInteger();
    CompletableFuture<Void> bothWaiting = new CompletableFuture<>();
    String peer =
        fakes.add(
            "/slow",
            exchange -> {
              questions.incrementAndGet();
              bothWaiting.join();
              answer(exchange, reply(UUID.randomUUID(), ofMinutes(1), 5));
            });
    runner
        .withPropertyValues("watermarks.fleet.peers=" + peer)
        .run(
            context -> {
              Mono<Json.Fleet> fleet = context.getBean(Answers.class).fleet(SeriesFilter.ALL);
              var overlapping = List.of(fleet.toFuture(), fleet.toFuture());
              fleet.subscribe().dispose();
              bothWaiting.complete(null);
              assertThat(overlapping)
                  .map(CompletableFuture::join)
                  .map(each -> each.series().get(0).windows().get("1m").cancelled())
                  .containsExactly(1L, 1L);
              assertThat(questions).hasValue(1);
              await().until(() -> peers(context).get(0).merged() && questions.get() > 1);
            });
  }

  @Test
  void detailsAreOfTwentySeriesAndAPeerIsAskedOnlyForThoseThatAreShown() {
    List<String> asked = new CopyOnWriteArrayList<>();
    List<String> peers =
        Stream.of("b", "z")
            .map(
                letter -> {
                  List<SeriesId> names =
                      IntStream.range(10, 31)
                          .mapToObj(i -> new SeriesId(List.of("job", "kind", letter + i)))
                          .toList();
                  PeerReply reply =
                      new PeerReply(
                          UUID.randomUUID(),
                          letter,
                          List.of(ofMinutes(1)),
                          new SeriesTable(),
                          Health.UNKNOWN,
                          names,
                          Map.of());
                  return fakes.add(
                      "/" + letter,
                      exchange -> {
                        asked.add(letter + " " + exchange.getRequestURI().getQuery());
                        answer(exchange, ReplyFormat.write(reply));
                      });
                })
            .toList();
    runner
        .withPropertyValues(
            "watermarks.observations=job", "watermarks.fleet.peers=" + String.join(",", peers))
        .run(
            context -> {
              List.of("a", "y")
                  .forEach(kind -> Starter.observation(context, "job", kind).start().stop());

              Json.Detail detail =
                  context
                      .getBean(Answers.class)
                      .detail(SeriesFilter.of("job", Map.of()), null)
                      .block(Service.PATIENCE);

              assertThat(detail.series())
                  .map(each -> each.tags().get("kind"))
                  .hasSize(20)
                  .startsWith("a", "b10")
                  .endsWith("b28");
              assertThat(detail.note()).contains("More than 20", "tag=");
              assertThat(asked)
                  .containsExactlyInAnyOrder(
                      "b name=job&part=names&first=21",
                      "z name=job&part=names&first=21",
                      "b name=job&part=details&first=19");
            });
  }

  @Test
  void aBeanThatFailsOrGivesABadUrlIsNamed() {
    runner
        .withBean(
            FleetPeers.class,
            () ->
                () -> {
                  throw new UnknownHostException("pods");
                })
        .run(
            context ->
                assertThat(peers(context))
                    .map(PeerStatus::url, PeerStatus::problem)
                    .containsExactly(tuple("FleetPeers", "failed with UnknownHostException")));
    runner
        .withBean(
            FleetPeers.class, () -> () -> List.of(URI.create("http://me:secret@127.0.0.1:9/")))
        .run(
            context ->
                assertThat(peers(context).toString())
                    .contains("http://127.0.0.1:9/", "peers must be http")
                    .doesNotContain("secret"));
  }

  @Test
  void headersReachThePeerPastAnyProxyAndNoLog(CapturedOutput log) {
    AtomicReference<String> accepted = new AtomicReference<>("another");
    String peer =
        fakes.add(
            "/guarded",
            exchange -> {
              if (accepted.get().equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                answer(exchange, reply(UUID.randomUUID(), ofMinutes(1), 5));
              } else {
                exchange.sendResponseHeaders(401, -1);
              }
            });
    ProxySelector before = ProxySelector.getDefault();
    LoggingSystem.get(getClass().getClassLoader())
        .setLogLevel("io.github.watermarks", LogLevel.INFO);
    try (FakePeers proxy = new FakePeers()) {
      proxy.add("/", exchange -> exchange.sendResponseHeaders(502, -1));
      ProxySelector.setDefault(
          ProxySelector.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), proxy.port())));
      runner
          .withPropertyValues(
              "watermarks.fleet.peers=" + peer,
              "watermarks.fleet.headers.Authorization=Bearer secret")
          .run(
              context -> {
                for (int i = 0; i < 3; i++) {
                  assertThat(peers(context).get(0).problem())
                      .isEqualTo("answered with the status 401");
                }
                accepted.set("Bearer secret");
                await().until(() -> peers(context).get(0).merged());
                assertThat(peers(context).get(0).instanceName()).isEqualTo("fake");
              });
    } finally {
      ProxySelector.setDefault(before);
    }
    assertThat(log.getAll())
        .containsOnlyOnce("is left out: answered with the status 401")
        .containsOnlyOnce("is back")
        .doesNotContain("secret");
  }

  @Test
  void aHeaderThatCannotBeSentFailsTheStartAndIsNotQuoted() {
    runner
        .withPropertyValues("watermarks.fleet.headers.Authorization=secret\nsecond line")
        .run(
            context ->
                assertThat(ExceptionUtils.readStackTrace(context.getStartupFailure()))
                    .contains("watermarks.fleet.headers.Authorization must be")
                    .doesNotContain("secret"));
  }

  @Test
  void aPeerThatHangsIsOneLine(CapturedOutput log) {
    runner
        .withPropertyValues(
            "watermarks.fleet.peers=" + fakes.add("/hangs", fakes::hang),
            "watermarks.fleet.timeout=200ms")
        .run(
            context ->
                assertThat(List.of(peers(context), peers(context)))
                    .map(each -> each.get(0).problem())
                    .containsOnly("no answer in 200ms"));
    assertThat(log.getAll()).containsOnlyOnce("is left out").doesNotContain("Exception");
  }

  private static List<PeerStatus> peers(ApplicationContext context) {
    return context.getBean(Answers.class).fleet(SeriesFilter.ALL).block(Service.PATIENCE).peers();
  }
}
