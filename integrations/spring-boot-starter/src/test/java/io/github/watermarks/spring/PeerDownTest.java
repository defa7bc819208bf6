package io.github.watermarks.spring;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.support.Instance;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PeerDownTest extends Starter {

  @AutoClose private final FakePeers fakes = new FakePeers();
  private final Map<String, AtomicInteger> questions = new ConcurrentHashMap<>();
  private final Set<String> down = ConcurrentHashMap.newKeySet();
  private volatile UUID own;

  @Test
  void itWatchesTheNextInTheListAndNamesItAfterAMinute() {
    List<String> peers = Stream.of("next", "other", "own").map(this::peer).toList();
    runner
        .withPropertyValues(
            "watermarks.fleet.peers=" + String.join(",", peers), "watermarks.fleet.timeout=1m")
        .run(
            context -> {
              own = context.getBean(Instance.class).id();
              Alerts alerts = context.getBean(Alerts.class);
              tickUntil(() -> questions.get("next").get() >= 3);
              down.addAll(List.of("next", "other"));
              long since = clock.now(TimeUnit.MILLISECONDS);

              tickUntil(() -> !alerts.firing().isEmpty());
              assertThat(alerts.firing().get(0).from() - since).isGreaterThanOrEqualTo(59_000);
              assertThat(alerts.firing().get(0).reason().summary())
                  .isEqualTo(
                      "fake at "
                          + peers.get(0)
                          + " has been down for a minute: answered with the status 503");
              assertThat(questions.get("other")).as("only until it knew its own place").hasValue(1);

              down.remove("next");
              tickUntil(() -> alerts.firing().isEmpty());
              assertThat(alerts.read()).map(Alert::id).containsExactly("peer-down");
            });
  }

  private String peer(String name) {
    questions.put(name, new AtomicInteger());
    return fakes.add(
        "/" + name,
        exchange -> {
          questions.get(name).incrementAndGet();
          if (down.contains(name)) {
            exchange.sendResponseHeaders(503, -1);
            exchange.close();
          } else {
            FakePeers.answer(
                exchange,
                FakePeers.reply(name.equals("own") ? own : UUID.randomUUID(), ofMinutes(1), 5));
          }
        });
  }
}
