package io.github.watermarks.incident;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.json.JsonMapper;

/** The page on its bad days, under a base path, against an endpoint whose answers the test sets. */
@Tag("browser")
class PageTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>, & 50%?#";
  private static final String ENDPOINT = "/ops/watermarks";
  private static final String NOW = "2026-12-25T09:14:10Z";

  @AutoClose private static final Page PAGE = new Page();

  private final List<String> asked = new CopyOnWriteArrayList<>();
  private volatile Object answer = answerOf(List.of());
  private volatile int status = 200;
  private HttpServer server;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(ENDPOINT, this::serve);
    server.start();
    PAGE.emulate(1000, "light");
  }

  @AfterEach
  void stop() {
    assertThat(PAGE.errors()).isEmpty();
    PAGE.browser.get("about:blank");
    server.stop(0);
  }

  @Test
  void itSaysWhatToDoWithNoTrafficAndWhenItIsNotAuthorisedOrStale() {
    answer = answerOf(List.of(series(ENDPOINT + "/{scope}", 1, 0)));
    open("");
    PAGE.waitFor("#no-routes", "Send the service one");
    PAGE.waitFor("footer", "Percentiles are estimates");

    status = 401;
    PAGE.waitFor(
        "#trouble", "You are not authorised. Reload the page to sign in. These figures are stale");
    status = 200;
    PAGE.waitUntil(() -> PAGE.texts("#trouble").isEmpty());
    server.stop(0);
    PAGE.waitFor("#trouble", "does not answer. These figures are stale");
  }

  @Test
  void aThousandRoutesComeWorstFirstAndARefreshKeepsFocusAndScroll() {
    answer =
        answerOf(
            IntStream.range(0, 1000)
                .mapToObj(i -> series("/route/" + i, i, i == 5 ? 50 : 0))
                .toList());
    open("");
    PAGE.waitFor("#route-count", "100 of 1,000, worst first");
    assertThat(routes()).startsWith("GET /route/5", "GET /route/999");

    PAGE.find("#show-all").sendKeys(Keys.ENTER);
    assertThat(routes()).hasSize(1000);
    Object place = PAGE.run("return [scrollY, document.activeElement.innerText]");
    answer =
        answerOf(
            IntStream.range(0, 1000).mapToObj(i -> series("/route/" + i, 1000 - i, 0)).toList());
    PAGE.waitUntil(() -> routes().get(0).equals("GET /route/0"));
    assertThat(PAGE.run("return [scrollY, document.activeElement.innerText]")).isEqualTo(place);

    PAGE.find("#filter").sendKeys("get /99");
    PAGE.find("thead button").sendKeys(Keys.ENTER);
    PAGE.choose("#window", "5m");
    PAGE.browser.navigate().refresh();
    PAGE.waitFor("#route-count", "11 of 1,000");
    assertThat(routes()).startsWith("GET /route/99", "GET /route/990");
    assertThat(PAGE.find("#window").getDomProperty("value")).isEqualTo("5m");
  }

  @Test
  void wordsFromOutsideStayTextAndAGapStaysOpen() {
    answer = answerOf(List.of(series(MARKUP, 1, 0)));
    PAGE.emulate(320, "dark");
    open("");
    PAGE.waitFor("#route-table", MARKUP);
    PAGE.run("const join = uPlot.join; uPlot.join = (lines) => join(window.lines = lines)");
    var history =
        Stream.of("13:00", "13:10", "14:00")
            .map(at -> Map.of("at", "2026-12-25T09:" + at + "Z", "count", 7, "max", 9, "p99", 8))
            .toList();
    var slowest =
        List.of(
            Map.of("at", NOW, "millis", 9, "outcome", MARKUP, "url", MARKUP, "traceId", MARKUP));
    var instance =
        Map.of(
            "instanceName",
            MARKUP,
            "windows",
            Map.of(),
            "stepMillis",
            10_000,
            "history",
            history,
            "slowest",
            slowest);
    answer =
        answerOf(
            List.of(
                Map.of(
                    "name",
                    "http.server.requests",
                    "tags",
                    Map.of("method", "GET", "uri", MARKUP),
                    "windows",
                    Map.of(),
                    "instances",
                    List.of(instance))));

    PAGE.find("#route-table tbody a").click();

    Stream.of("#alerts", "#route-name", "#latency-chart", "#instance-table", "#slowest")
        .forEach(part -> PAGE.waitFor(part, MARKUP));
    assertThat(PAGE.browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(asked).anyMatch(url -> url.contains("/detail?") && url.contains("50%25%3F%23"));
    assertThat(PAGE.run("return JSON.stringify(lines[0][1])")).isEqualTo("[7,7,null,7]");
    PAGE.waitUntil(PAGE::fitsTheWidth);
    PAGE.browser.navigate().back();
    PAGE.waitFor("#routes", "Routes");
  }

  @Test
  void itRestsInAHiddenTab() {
    open("?scope=instance");
    PAGE.waitFor("#updated", "Updated");
    String setHidden =
        "Object.defineProperty(document, 'hidden', {value: arguments[0], configurable: true}); document.dispatchEvent(new Event('visibilitychange'));";
    PAGE.run(
        "window.timers = 0; window.setTimeout = () => timers++; const ask = fetch; window.fetches = 0; window.fetch = (...all) => (fetches++, ask(...all))");

    Object whileHidden =
        PAGE.run(
            "const before = timers + fetches;" + setHidden + "return timers + fetches - before",
            true);
    Object onReturn =
        PAGE.run("const before = fetches;" + setHidden + "return fetches - before", false);

    assertThat(List.of(whileHidden, onReturn)).containsExactly(0L, 1L);
    assertThat(asked).containsOnly(ENDPOINT);
  }

  private static List<String> routes() {
    return PAGE.texts("#route-table tbody a");
  }

  private void open(String query) {
    PAGE.browser.get(
        "http://127.0.0.1:" + server.getAddress().getPort() + ENDPOINT + "/ui" + query);
  }

  private static Map<String, ?> answerOf(List<?> series) {
    return Map.of(
        "instanceName",
        "shop-1",
        "time",
        NOW,
        "series",
        series,
        "peers",
        List.of(Map.of("url", MARKUP, "merged", false, "problem", MARKUP)));
  }

  private static Map<String, ?> series(String uri, int p99, int errors) {
    var figures =
        Map.of(
            "count",
            100,
            "perSecond",
            1.5,
            "errors",
            errors,
            "cancelled",
            0,
            "max",
            p99,
            "p50",
            1,
            "p99",
            p99);
    return Map.of(
        "name",
        "http.server.requests",
        "tags",
        Map.of("method", "GET", "uri", uri),
        "windows",
        Map.of("1m", figures, "5m", figures));
  }

  private void serve(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath().substring(ENDPOINT.length());
    if (!path.startsWith("/ui")) {
      asked.add(exchange.getRequestURI().toString());
      send(exchange, status, "application/json", new JsonMapper().writeValueAsBytes(answer));
      return;
    }
    String name = path.equals("/ui") ? "index.html" : path.substring("/ui/".length());
    String folder =
        name.startsWith("uPlot")
            ? "META-INF/resources/webjars/uplot/1.6.30/dist/"
            : "io/github/watermarks/spring/ui/";
    String type = name.endsWith(".js") ? "javascript" : name.substring(name.lastIndexOf('.') + 1);
    send(
        exchange,
        200,
        "text/" + type,
        new ClassPathResource(folder + name).getContentAsByteArray());
  }

  private static void send(HttpExchange exchange, int code, String type, byte[] body)
      throws IOException {
    exchange.getResponseHeaders().add("Content-Type", type);
    exchange.sendResponseHeaders(code, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }
}
