package io.github.watermarks.incident;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Someone on call finds the incident, on three real instances. */
@Tag("browser")
class IncidentTest {
  @AutoClose
  private final IncidentDemo demo =
      new IncidentDemo(
          0,
          "--watermarks.history.step=1s",
          "--watermarks.objectives.orders.window=12s",
          "--watermarks.fleet.timeout=30s",
          "--watermarks.objectives.orders.within=800ms");

  @AutoClose private final Page page = new Page();

  @Test
  void thePageSaysWhereSinceWhenAndWhichRequests() {
    page.emulate(1200, "light");
    press("Start the incident");
    page.browser.get(demo.url(0) + "actuator/watermarks/ui");

    page.waitFor("#banners", "orders is firing on shop-2 since");
    page.waitFor("#banners", "took over 800 ms");
    page.waitFor("#health", "Figures of 3 instances");
    page.waitUntil(() -> page.texts("#route-table tbody a").get(0).equals("GET /orders/{id}"));
    assertThat(page.texts("#route-table tbody a")).noneMatch(route -> route.contains("actuator"));

    page.find("#route-table tbody a").sendKeys(Keys.ENTER);
    page.waitFor("#latency-chart", "shop-3");
    assertThat(page.texts("#instance-table tbody th"))
        .containsExactly("shop-1", "shop-2", "shop-3");
    page.waitUntil(
        () ->
            page.texts("#slowest li").stream()
                .anyMatch(
                    line -> line.matches("(?s)9\\d\\d ms.*/orders/\\d+.*shop-2.*[0-9a-f]{32}.*")));
    page.find("#slowest button").sendKeys(Keys.ENTER);
    page.waitFor("#copied", "Copied");

    page.choose("#latency-figure", "p95");
    page.choose("#scope", "instance");
    page.browser.navigate().refresh();
    page.waitFor("#instance-table", "shop-1");
    assertThat(page.texts("#instance-table tbody th")).containsExactly("shop-1");
    assertThat(page.find("#latency-figure").getDomProperty("value")).isEqualTo("p95");
    page.emulate(320, "dark");
    page.waitUntil(page::fitsTheWidth);

    press("End the incident");
    demo.stop(2);
    page.browser.get(demo.url(0) + "actuator/watermarks/ui");
    page.waitFor("#banners", "shop-3 is left out");
    page.waitUntil(() -> !page.find("#banners").getText().contains("orders is firing"));
    page.waitFor("#alerts", "orders on shop-2");
    assertThat(page.fitsTheWidth()).isTrue();
    assertThat(page.errors()).isEmpty();
  }

  private void press(String label) {
    page.browser.get(demo.url(0).toString());
    page.waitFor("button", label);
    page.find("button").click();
    page.waitUntil(() -> page.texts("button").stream().anyMatch(text -> !text.equals(label)));
  }
}
