package io.github.watermarks.incident;

import static io.github.watermarks.incident.Endpoint.ago;
import static io.github.watermarks.incident.Endpoint.instance;
import static io.github.watermarks.incident.Endpoint.peer;
import static io.github.watermarks.incident.Endpoint.route;
import static io.github.watermarks.incident.Endpoint.series;
import static io.github.watermarks.incident.Endpoint.with;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** What the charts draw. Each has ten minutes, unless it is zoomed. */
@Tag("browser")
class ChartsTest {
  private static final String ROUTE = "?name=http.server.requests&tag=method:GET&tag=uri:/a";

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
  void anInstanceThatWasDownHasAGapThoughTheOthersHavePointsThere() {
    setInstances(
        instance("shop-1", 10, steps(0)),
        instance("shop-2", 50, steps(3).filter(at -> at < 240 || at > 360)));
    open("");

    assertThat(List.of(0.3, 0.7)).allMatch(share -> isDrawn("line-1", share));
    assertThat(List.of(0.41, 0.45, 0.5, 0.55, 0.59))
        .noneMatch(share -> isDrawn("line-1", share))
        .allMatch(share -> isDrawn("line-0", share));
    assertThat(PAGE.texts("#traffic-title")).containsExactly("Traffic, in requests per 1m");
  }

  @Test
  void anInstanceThatIsDownIsNamedAndAllKeepTheirColours() {
    var first = instance("shop-1", 10, steps(0));
    var third = instance("shop-3", 90, steps(6));
    endpoint.set("objectives", Map.of("id", "orders", "instanceName", "shop-1", "firing", false));
    setInstances(first, instance("shop-2", 50, steps(3)), third);
    open("");
    PAGE.waitFor("#health", "no objective is firing");

    endpoint.set("peers", peer("shop-2", false), peer("shop-3", true));
    setInstances(first, third);

    PAGE.waitFor("#instance-table", "left out");
    PAGE.waitFor("#banners", "shop-2 is left out no connection, at http://shop-2");
    assertThat(PAGE.find("#health").getText())
        .contains("nothing is known of 1 more")
        .doesNotContain("no objective");
    assertThat(List.of("line-0", "line-1", "line-2")).allMatch(line -> isDrawn(line, 0.5));
    open("");
    assertThat(List.of("line-0", "line-1", "line-2"))
        .filteredOn(line -> isDrawn(line, 0.5))
        .containsExactly("line-0", "line-2");
  }

  @Test
  void anAlertThatHasClearedIsMarkedAndListed() {
    setInstances(instance("shop-1", 10, steps(0)));
    endpoint.set(
        "alerts",
        Map.of(
            "id",
            "orders",
            "instanceName",
            "shop-1",
            "from",
            ago(300),
            "until",
            ago(180),
            "summary",
            "GET /a: too slow",
            "route",
            route("/a")));
    open("");

    assertThat(List.of(0.43, 0.53, 0.67, 0.73))
        .filteredOn(share -> isDrawn("bad-ground", share))
        .containsExactly(0.53, 0.67);
    assertThat(PAGE.find("#alerts").getText())
        .contains("orders on shop-1", "2 min", "GET /a: too slow");
    PAGE.find("#alerts a").sendKeys(Keys.ENTER);
    assertThat(range()).containsExactly(ago(360), ago(120));
  }

  @Test
  void theRangeAndTheLinesWorkByKeyboardAndAreInTheAddress() {
    setInstances(
        instance("shop-1", 10, steps(0).filter(at -> at > 300)), instance("shop-2", 50, steps(3)));
    open("");
    assertThat(isDrawn("line-0", 0.8)).isFalse();

    PAGE.find("#zoom-in").sendKeys(Keys.ENTER);
    assertThat(range()).containsExactly(ago(450), ago(150));
    PAGE.find("#earlier").sendKeys(Keys.ENTER);
    PAGE.find("#lines label:last-child input").sendKeys(Keys.SPACE);
    PAGE.browser.navigate().refresh();

    PAGE.waitFor("#latency-chart", "shop-2");
    assertThat(range()).containsExactly(ago(600), ago(300));
    assertThat(List.of("line-0", "line-1"))
        .filteredOn(line -> isDrawn(line, 0.8))
        .containsExactly("line-0");
    PAGE.find("#whole").sendKeys(Keys.ENTER);
    PAGE.find("#latency-chart .u-series:last-child th").click();
    assertThat(PAGE.browser.getCurrentUrl()).doesNotContain("from", "until", "hide");
    assertThat(isDrawn("line-1", 0.8)).isTrue();
  }

  @Test
  void aDragZoomsAndATypedTimeIsTaken() {
    setInstances(instance("shop-1", 10, steps(0)));
    open("");
    var area = PAGE.find("#latency-chart .u-over");

    new Actions(PAGE.browser)
        .clickAndHold(area)
        .moveByOffset(area.getSize().width / 4, 0)
        .release()
        .perform();

    assertThat(Instant.parse(range().get(0))).isBetween(ago(305), ago(295));
    assertThat(Instant.parse(range().get(1))).isBetween(ago(155), ago(145));
    open("&from=" + ago(400) + "&until=" + ago(100));
    PAGE.find("#from").sendKeys(Keys.ARROW_UP);
    assertThat(range().get(0)).isNotEqualTo(ago(400));
  }

  @Test
  void aChangeOfWindowsBreaksTheLineAndIsSaid() {
    var history =
        Stream.of(600, 300, 0)
            .map(at -> Map.of("at", ago(at), "window", at > 400 ? "15s" : "1m", "max", 9))
            .toList();
    setInstances(
        with(instance("shop-1", 10, steps(0)), Map.of("history", history, "stepMillis", 300_000)));
    open("");

    assertThat(List.of(0.25, 0.75))
        .filteredOn(share -> isDrawn("line-0", share))
        .containsExactly(0.75);
    PAGE.waitFor("#chart-note", "before the windows were changed are of 15s");
  }

  @Test
  void aPhoneHasTwoTimesOnItsAxisAtAnyZoom() {
    setInstances(instance("shop-1", 10, steps(0)));
    PAGE.emulate(320, "light");
    open("");
    PAGE.run(
        """
        const context = document.querySelector("#latency-chart canvas").getContext("2d");
        const fillText = context.fillText.bind(context);
        context.fillText = (text, ...rest) => {
          if (text.includes(":")) window.times.add(text);
          fillText(text, ...rest);
        };
        """);

    for (int seconds = 10; seconds < 100_000; seconds += seconds / 3) {
      PAGE.run(
          "window.times = new Set(); history.replaceState(null, '', arguments[0]); dispatchEvent(new Event('popstate'))",
          ROUTE + "&from=" + ago(seconds + 7) + "&until=" + ago(7));
      assertThat((Long) PAGE.run("return times.size")).as("%d s", seconds).isGreaterThan(1);
    }
  }

  private static IntStream steps(int offset) {
    return IntStream.iterate(offset, at -> at <= 600, at -> at + 10);
  }

  /** Whether the latency chart has this colour anywhere at this share of its width. */
  private static boolean isDrawn(String colour, double share) {
    return (Boolean)
        PAGE.run(
            """
        const [name, share] = arguments;
        const canvas = document.querySelector("#latency-chart canvas");
        const area = document.querySelector("#latency-chart .u-over");
        const x = Math.round(area.offsetLeft + share * area.offsetWidth);
        const {data} = canvas.getContext("2d").getImageData(x, 0, 1, canvas.height);
        const hex = getComputedStyle(canvas).getPropertyValue("--" + name);
        const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
        return data.some((alpha, i) => i % 4 === 3 && alpha > 200 && wanted.every((part, j) => Math.abs(part - data[i - 3 + j]) < 6));
        """,
            colour, share);
  }

  private static List<String> range() {
    return Stream.of("#from", "#until")
        .map(
            end ->
                (String)
                    PAGE.run("return new Date(arguments[0].value).toISOString()", PAGE.find(end)))
        .map(text -> Instant.parse(text).toString())
        .toList();
  }

  private void setInstances(Object... instances) {
    endpoint.set("series", series("/a", 1, 0, instances));
  }

  private void open(String more) {
    PAGE.browser.get(endpoint.page(ROUTE + more));
    PAGE.waitFor("#latency-chart", "shop-1");
  }
}
