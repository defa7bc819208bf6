package io.github.watermarks.incident;

import static io.github.watermarks.incident.Endpoint.ago;
import static io.github.watermarks.incident.Endpoint.instance;
import static io.github.watermarks.incident.Endpoint.peer;
import static io.github.watermarks.incident.Endpoint.route;
import static io.github.watermarks.incident.Endpoint.series;
import static io.github.watermarks.incident.Endpoint.with;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The page on its bad days. */
@Tag("browser")
class PageTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>, & 50%?#";

  @AutoClose private static final Page PAGE = new Page();
  @AutoClose private final Endpoint endpoint = new Endpoint();

  @BeforeEach
  void start() {
    PAGE.emulate(1000, "light");
  }

  @AfterEach
  void stop() {
    assertThat(PAGE.errors()).isEmpty();
    PAGE.browser.get("about:blank");
  }

  @Test
  void itSaysWhatToDoWithNoTrafficAndWhenItIsNotAuthorised() {
    endpoint.set(
        "series",
        series(Endpoint.PATH + "/{scope}", 1, 0),
        series(Endpoint.PATH + "/{*path}", 1, 0));
    open("");
    PAGE.waitFor("#no-routes", "Send the service one");
    PAGE.waitFor("footer", "Percentiles are estimates");

    endpoint.status = 401;
    PAGE.waitFor(
        "#trouble", "You are not authorised. Reload the page to sign in. These figures are stale");
    endpoint.status = 200;
    PAGE.waitUntil(() -> PAGE.texts("#trouble").isEmpty());
  }

  @Test
  void theLastFiguresOfEachViewOutlastTheServer() {
    endpoint.set(
        "series",
        series("/seen", 321, 0, instance("shop-1", 123, IntStream.of(0))),
        series("/unseen", 45, 0));
    open("");
    follow("GET /seen");
    PAGE.waitFor("#instance-table", "123");

    endpoint.close();

    PAGE.waitFor("#trouble", "does not answer. These figures are stale");
    assertThat(PAGE.find("#figures").getCssValue("opacity")).isEqualTo("1");
    assertThat(PAGE.find("#figures").getCssValue("filter")).isEqualTo("none");
    PAGE.choose("#window", "5m");
    PAGE.choose("#scope", "instance");
    PAGE.waitFor("#instance-table", "123");
    PAGE.browser.navigate().back();
    PAGE.waitFor("#route-table", "321");
    follow("GET /unseen");
    PAGE.waitFor("#instance-table", "45");
  }

  @Test
  void aThousandRoutesComeWorstFirstAndARefreshKeepsFocusAndScroll() {
    endpoint.set(
        "series",
        IntStream.range(0, 1000)
            .mapToObj(i -> series("/route/" + i, i, i == 5 ? 50 : 0))
            .toArray());
    open("");
    PAGE.waitFor("#route-count", "100 of 1,000, worst first");
    assertThat(routes()).startsWith("GET /route/5", "GET /route/999");

    PAGE.find("#show-all").sendKeys(Keys.ENTER);
    assertThat(routes()).hasSize(1000);
    Object place = PAGE.run("return [scrollY, document.activeElement.innerText]");
    endpoint.set(
        "series",
        IntStream.range(0, 1000).mapToObj(i -> series("/route/" + i, 1000 - i, 0)).toArray());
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
  void aRouteWithOnlyHistoryIsListedAndUnknownIsExplained() {
    endpoint.set("series", series("UNKNOWN", 1, 0));
    endpoint.set("past", route("/quiet"), route("UNKNOWN"));
    open("");

    PAGE.waitFor("#route-table", "ended before a route was chosen");
    assertThat(routes()).containsExactly("GET UNKNOWN", "GET /quiet");
  }

  @Test
  void theBannersSayWhatIsWrongAndLeadToTheRoute() {
    String summary = "GET /orders: 410 of 6,000 requests failed or took over 300 ms, and 1% may";
    var alert =
        Map.of(
            "id",
            "orders",
            "instanceName",
            "shop-2",
            "summary",
            summary,
            "route",
            route("/orders"));
    endpoint.set("objectives", with(alert, Map.of("firing", true, "since", ago(90))));
    endpoint.set(
        "alerts",
        with(alert, Map.of("from", ago(90))),
        Map.of(
            "id",
            "peer-down",
            "instanceName",
            "shop-1",
            "from",
            ago(9),
            "summary",
            "shop-3 is down"));
    endpoint.set(
        "stuck",
        with(
            route("/pay"),
            Map.of("count", 60, "oldestMillis", 41_200, "instanceNames", List.of("shop-2"))));
    endpoint.put(
        "loopLag", Map.of("now", 0.2, "peak", Map.of("1m", 7950), "instanceName", "shop-2"));
    endpoint.set("peers", peer("shop-2", true));
    open("");

    PAGE.waitFor("#health", "event loop lag 0.2 ms, at most 7,950 ms on shop-2");
    assertThat(PAGE.texts("#banners p"))
        .satisfiesExactly(
            line -> assertThat(line).contains("orders is firing on shop-2", summary),
            line -> assertThat(line).contains("peer-down is firing on shop-1", "shop-3 is down"),
            line ->
                assertThat(line).contains("stuck in GET /pay 60 on shop-2, the oldest for 41 s"),
            line -> assertThat(line).contains("An event loop was blocked for up to 7.95 s"));
    assertThat(PAGE.browser.getTitle()).startsWith("(2 firing)");
    PAGE.find("#banners a").sendKeys(Keys.ENTER);
    PAGE.waitFor("#route-name", "GET /orders");
  }

  @Test
  void theRequestsAreThoseOfTheWindowAndAnUnknownWindowSaysSo() {
    var failed =
        Map.of(
            "at",
            ago(5),
            "millis",
            9,
            "outcome",
            "ERROR",
            "status",
            503,
            "exception",
            "IOException");
    endpoint.set(
        "series",
        series(
            "/a",
            1,
            0,
            with(instance("shop-1", 1, IntStream.of(0)), Map.of("failed", List.of(failed)))));
    open("?name=http.server.requests&tag=method:GET&tag=uri:/a&window=7m");

    PAGE.waitFor(
        "#banners", "There is no window 7m. The service keeps 1m, 5m, so this is the last 1m.");
    PAGE.waitFor("#failed", "503 · IOException");
    assertThat(endpoint.asked)
        .filteredOn(url -> url.contains("/detail"))
        .isNotEmpty()
        .allMatch(url -> url.endsWith("window=1m"));
    PAGE.choose("#window", "5m");
    PAGE.waitFor("#slowest-window", "in the last 5m");
    assertThat(endpoint.asked).last().asString().endsWith("window=5m");
    assertThat(PAGE.texts("#banners p")).isEmpty();
  }

  @Test
  void onAPhoneWordsFromOutsideStayTextAndBackKeepsTheFocus() {
    var request =
        Map.of(
            "at",
            ago(0),
            "millis",
            9,
            "outcome",
            MARKUP,
            "url",
            MARKUP,
            "traceId",
            MARKUP,
            "exception",
            MARKUP);
    var requests = Map.of("slowest", List.of(request), "failed", List.of(request));
    endpoint.set(
        "series",
        series("/worse", 9, 0),
        series(MARKUP, 1, 0, with(instance(MARKUP, 1, IntStream.of(0)), requests)));
    endpoint.set("peers", Map.of("url", MARKUP, "merged", false, "problem", MARKUP));
    endpoint.set(
        "alerts", Map.of("id", MARKUP, "instanceName", MARKUP, "from", ago(9), "summary", MARKUP));
    PAGE.emulate(320, "dark");
    open("");

    follow("GET " + MARKUP);

    Stream.of(
            "#banners",
            "#route-name",
            "#lines",
            "#latency-chart",
            "#instance-table",
            "#slowest",
            "#failed",
            "#alerts")
        .forEach(part -> PAGE.waitFor(part, MARKUP));
    assertThat(PAGE.browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(endpoint.asked)
        .anyMatch(url -> url.contains("/detail?") && url.contains("50%25%3F%23"));
    PAGE.waitUntil(PAGE::fitsTheWidth);

    PAGE.run(
        """
        const notice = document.getElementById("copied");
        new MutationObserver(() => {
          const box = notice.getBoundingClientRect();
          window.isInView ??= box.top >= 0 && box.bottom <= innerHeight && box.right <= innerWidth && box.height > 0;
        }).observe(notice, {childList: true});
        """);
    PAGE.find("#failed button").sendKeys(Keys.ENTER);
    PAGE.waitUntil(() -> PAGE.run("return window.isInView") != null);
    assertThat(PAGE.run("return isInView")).isEqualTo(true);

    PAGE.browser.navigate().back();
    PAGE.waitFor("a:focus", "GET " + MARKUP);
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
    assertThat(endpoint.asked).containsOnly(Endpoint.PATH);
  }

  private static List<String> routes() {
    return PAGE.texts("#route-table tbody a");
  }

  private static void follow(String route) {
    PAGE.waitFor("#route-table", route);
    PAGE.browser.findElement(By.linkText(route)).click();
  }

  private void open(String query) {
    PAGE.browser.get(endpoint.page(query));
  }
}
