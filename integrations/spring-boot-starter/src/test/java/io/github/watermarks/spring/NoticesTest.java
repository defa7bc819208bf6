package io.github.watermarks.spring;

import static io.github.watermarks.spring.Service.eventually;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.alert.Reason;
import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Receivers on loopback. The pauses between tries are in virtual time. */
@ExtendWith(OutputCaptureExtension.class)
class NoticesTest extends Starter {

  @AutoClose private final FakePeers fakes = new FakePeers();
  private final List<JsonNode> received = new CopyOnWriteArrayList<>();
  private final List<Long> tries = new CopyOnWriteArrayList<>();
  private volatile int status = 200;
  private volatile String headers;

  private final String receiver =
      fakes.add(
          "/hush",
          exchange -> {
            int answer = status;
            headers =
                exchange.getRequestHeaders().getFirst("Authorization")
                    + " "
                    + exchange.getRequestHeaders().containsKey("Content-Length");
            if (answer == 200) {
              received.add(new JsonMapper().readTree(exchange.getRequestBody().readAllBytes()));
            }
            tries.add(clock.now(TimeUnit.SECONDS));
            exchange.getResponseHeaders().add("Location", "/hush/elsewhere");
            exchange.sendResponseHeaders(answer, -1);
            exchange.close();
          });

  @Test
  void aWebhookGetsEachChangeWithItsSummaryAndALinkThoughAnotherReceiverHangs() {
    notifying(
            "webhook=" + receiver,
            "alertmanager=" + fakes.add("/hangs", exchange -> {}),
            "headers.Authorization=Bearer hush",
            "page-url=https://ops.example/ui")
        .withPropertyValues(
            "watermarks.objectives.orders.name=job",
            "watermarks.objectives.orders.tags.uri=/orders/{id}")
        .run(
            context -> {
              IntStream.range(0, 10)
                  .forEach(
                      i ->
                          observation(context, "job", "a")
                              .lowCardinalityKeyValue("uri", "/orders/{id}")
                              .start()
                              .error(new IOException())
                              .stop());
              clock.advanceTimeBy(ofSeconds(1));
              eventually(() -> assertThat(received).hasSize(1));
            });

    assertThat(received.get(0))
        .isEqualTo(
            new JsonMapper()
                .readTree(
                    """
        {"text": "orders is firing on shop-2. /orders/{id}: 10 of 10 requests failed or took over 10 s, and 1% may \
        https://ops.example/ui?name=job&tag=kind%3Aa&tag=uri%3A%2Forders%2F%7Bid%7D",
         "id": "orders", "instanceName": "shop-2", "firing": true, "since": "1970-01-01T00:00:01Z", "count": 10, "bad": 10}
        """));
    assertThat(headers).isEqualTo("Bearer hush true");
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 404, 503})
  void oneThatIsDownIsTriedLessAndLessOftenAndThenGetsTheTrueStateInOrder(
      int refusal, CapturedOutput log) {
    status = refusal;
    notifying("webhook=" + receiver)
        .run(
            context -> {
              IntStream.range(0, 1001).forEach(i -> set(context, i % 2 == 0, "change " + i));
              tickUntil(() -> tries.size() >= 7);
              assertThat(tries.get(6) - tries.get(5)).isGreaterThanOrEqualTo(30);

              status = 200;
              tickUntil(() -> received.toString().contains("change 1000"));
            });

    assertThat(received).hasSizeBetween(90, 101);
    assertThat(IntStream.range(0, received.size()))
        .allMatch(i -> received.get(i).get("firing").asBoolean() == (i % 2 == 0));
    assertThat(log.getAll())
        .containsOnlyOnce("watermarks.notify.webhook answered with the status " + refusal)
        .doesNotContain("hush");
  }

  @Test
  void aNoticeThatIsRefusedAsMalformedHoldsUpNoOther() {
    status = 400;
    notifying("webhook=" + receiver)
        .run(
            context -> {
              set(context, true, "first");
              eventually(() -> assertThat(tries).hasSize(1));
              status = 200;
              set(context, false, "second");
              tickUntil(() -> !received.isEmpty());
            });

    assertThat(received)
        .map(notice -> notice.get("text").asString())
        .containsExactly("peer-down has cleared on shop-2. second");
  }

  @Test
  void whatHasNotArrivedIsSentAfterARestartAndWhatHasIsNot(@TempDir Path folder) {
    ApplicationContextRunner saving =
        notifying("webhook=" + receiver).withPropertyValues("watermarks.state.directory=" + folder);
    saving.run(
        context -> {
          set(context, true, "first");
          eventually(() -> assertThat(received).hasSize(1));
          status = 503;
          set(context, false, "second");
          tickUntil(() -> tries.size() > 1);
        });
    status = 200;

    saving.run(context -> tickUntil(() -> received.size() > 1));

    assertThat(received)
        .map(notice -> notice.get("firing").asBoolean())
        .containsExactly(true, false);
  }

  @Test
  void noMentionOrLinkCanBeSmuggledIn() {
    notifying("webhook=" + receiver)
        .run(
            context -> {
              set(
                  context,
                  true,
                  "<!channel> @all [pay](https://evil.example) <mailto:a|b> www.evil.example &\n\"forged\"");
              eventually(() -> assertThat(received).hasSize(1));
            });

    assertThat(received.get(0).get("text").asString())
        .doesNotContain("<", ">", "@all", "](", "://", "www.", "mailto:", "\n")
        .contains("&lt;!channel&gt;", "&amp;", "\"forged\"");
  }

  @Test
  void anAlertmanagerIsToldAgainWhileItFiresAndGetsTheEnd() {
    notifying("alertmanager=" + receiver + "/")
        .run(
            context -> {
              set(context, true, "down");
              tickUntil(() -> received.size() >= 3);
              assertThat(received)
                  .allMatch(received.get(0)::equals)
                  .noneMatch(alerts -> alerts.get(0).has("endsAt"));

              set(context, false, "back");
              tickUntil(() -> received.stream().anyMatch(alerts -> alerts.get(0).has("endsAt")));
            });
  }

  private ApplicationContextRunner notifying(String... settings) {
    return runner
        .withPropertyValues("watermarks.instance-name=shop-2")
        .withBean(
            FleetPeers.class,
            () ->
                () -> {
                  throw new UnknownHostException();
                })
        .withPropertyValues(
            Stream.of(settings)
                .map(setting -> "watermarks.notify." + setting)
                .toArray(String[]::new));
  }

  /** The peers cannot be looked up, so nothing else sets this alert. */
  private static void set(ApplicationContext context, boolean fires, String summary) {
    context.getBean(Alerts.class).set(Alert.PEER_DOWN, fires, Reason.of(summary));
  }
}
