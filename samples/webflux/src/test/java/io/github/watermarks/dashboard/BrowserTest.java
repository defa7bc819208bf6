package io.github.watermarks.dashboard;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.support.ui.ExpectedConditions.textToBe;

import io.github.watermarks.browser.Chromium;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.Select;
import org.openqa.selenium.support.ui.WebDriverWait;
import org.springframework.test.context.TestPropertySource;

/** The page in headless Chromium. It needs chromium and chromedriver on the PATH. */
@Tag("browser")
@TestPropertySource(properties = "dashboard.window=5s")
class BrowserTest extends ServerTestBase {

  private static final String MARKUP = "<img src=x onerror=alert(1)> & 50%/?#";

  private ChromeDriver browser;
  private WebDriverWait wait;

  @BeforeEach
  void launch() {
    browser = Chromium.start();
    wait = new WebDriverWait(browser, PATIENCE, ofMillis(50));
    wait.ignoring(StaleElementReferenceException.class);
  }

  @AfterEach
  void quit() {
    if (browser != null) {
      browser.quit();
    }
  }

  @Test
  void aSentValueRaisesTheMarkAndThenExpires() {
    post(MARKUP, "[]").expectStatus().isOk();
    browser.get("http://127.0.0.1:" + port + "/");
    wait.until(textToBe(By.id("connection"), "live"));
    new Select(browser.findElement(By.id("series"))).selectByValue(MARKUP);
    wait.until(textToBe(By.id("allTimeHigh"), "no data"));
    // The page keeps the record, so that the test need not look at the right moment.
    browser.executeScript(
        """
        const high = document.getElementById('high');
        window.highs = [high.textContent];
        new MutationObserver(() => highs.push(high.textContent)).observe(high, {childList: true});
        """);

    send(MARKUP, "42.5");

    wait.until(textToBe(By.id("allTimeHigh"), "42.5"));
    wait.until(textToBe(By.id("high"), "no data"));
    assertThat(browser.executeScript("return highs"))
        .isEqualTo(List.of("no data", "42.5", "no data"));
    assertThat(browser.findElements(By.cssSelector("#chart canvas"))).hasSize(1);
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();

    send("x".repeat(65), "1");
    wait.until(textToBe(By.id("problem"), "Not sent: A series name has at most 64 characters."));
  }

  @Test
  void theDocsExampleHasItsLastNewHighAndLinesOnlyForTheTimeThatThePageKnows() {
    post("example", "[3, 9, 4]").expectStatus().isOk();
    Object opened = browser.executeScript("return Date.now()");
    open(port, "example");

    wait.until(textToBe(By.id("newHigh"), "9"));
    assertThat(text("newHighTime")).matches("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d");
    assertThat(text("marks")).contains("Median (estimate)");
    assertThat(((Number) drawn("lines[0][0][0]")).longValue())
        .isGreaterThanOrEqualTo((Long) opened);

    post("example", "[1e308, -1e308]").expectStatus().isOk();
    wait.until(
        page -> drawn("Math.max(...lines[0][1]) + ' ' + Math.min(...lines[2][1])").equals("1 -1"));
    browser.findElement(By.linkText("the starter's page")).click();
    waitFor("route-table", "POST /api/series/{name}");
  }

  @Test
  void aDoubleClickSendsOnceAndDeletingABuiltInSeriesIsExplained() {
    open(port, "latency-ms");
    browser.findElement(By.id("delete")).sendKeys(Keys.ENTER);
    browser.findElement(By.id("confirm")).sendKeys(Keys.ENTER);
    waitFor("deleted", "Deleted “latency-ms”, with its values, its all-time high and its gauges.");
    waitFor("deleted", "starts anew at once");
    assertThat(browser.switchTo().activeElement().getDomAttribute("id")).isEqualTo("series");

    type("target", "once");
    type("value", "7");
    browser.executeScript(
        "const ask = fetch; window.posts = 0; window.fetch = (url, how) => (posts += how.method === 'POST', ask(url, how))");
    new Actions(browser).doubleClick(browser.findElement(By.id("submit"))).perform();
    waitFor("sent", "Sent 7 to once.");
    assertThat(browser.executeScript("return posts")).isEqualTo(1L);
  }

  @Test
  void aSeriesThatNeverWasIsNotCalledDeletedAndHidesNoLostConnection() throws IOException {
    try (Relay relay = new Relay(port)) {
      browser.get("http://127.0.0.1:" + relay.port() + "/?series=nosuch");
      waitFor("notice", "There is no series of this name");
      relay.set(Relay.Mode.DOWN);
      waitFor("connection", "no connection");
    }
  }

  @Test
  void neitherADoubleClickNorAHeldEnterDeletesUnasked() {
    post("doomed", "[1]").expectStatus().isOk();
    open(port, "doomed");

    new Actions(browser).doubleClick(browser.findElement(By.id("delete"))).perform();
    waitFor("question", "doomed");
    new Actions(browser).sendKeys(Keys.ENTER.toString().repeat(10)).perform();
    get("/api/series/doomed").expectStatus().isOk().expectBody();
    new Actions(browser).doubleClick(browser.findElement(By.id("confirm"))).perform();

    waitFor("notice", "has been deleted");
    get("/api/series/doomed").expectStatus().isNotFound().expectBody();
    get("/api/series/heap-mb").expectStatus().isOk().expectBody();
    assertThat(text("name")).isEqualTo("doomed");
    assertThat(browser.findElement(By.id("delete")).isEnabled()).isFalse();
  }

  @Test
  void aSeriesThatGoesIsSaidToAndComesBackWithNothingOfTheOldOne() {
    post("phoenix", "[500]").expectStatus().isOk();
    open(port, "phoenix");
    waitFor("newHigh", "500");

    delete("phoenix").expectStatus().isNoContent();
    waitFor("notice", "has been deleted");
    assertThat(List.of(text("name"), text("connection"), text("allTimeHigh")))
        .containsExactly("phoenix", "no such series", "–");

    post("phoenix", "[1, 2]").expectStatus().isOk();
    wait.until(textToBe(By.id("allTimeHigh"), "2"));
    assertThat(text("newHigh")).isEqualTo("2");
    assertThat(text("notice")).isEmpty();
  }

  @Test
  void tenTabsAllWork() {
    post("tabs", "[]").expectStatus().isOk();
    String first = browser.getWindowHandle();
    open(port, "tabs");
    for (int tab = 2; tab <= 10; tab++) {
      browser.switchTo().newWindow(WindowType.TAB);
      open(port, "tabs");
    }

    send("tabs ", "7");
    wait.until(textToBe(By.id("allTimeHigh"), "7"));
    browser.switchTo().window(first);
    wait.until(textToBe(By.id("allTimeHigh"), "7"));
  }

  @Test
  void theHintMakesThatSeriesAndValuesThatAreSentAtOnceAllArrive() {
    browser.get("http://127.0.0.1:" + port + "/?series=coins");
    waitFor("notice", "Send a value to make it");

    browser.executeScript(
        "for (const value of [1, 64250.75, 2]) { document.getElementById('value').value = value; send.requestSubmit(); }");

    waitFor("sent", "Sent 2 to coins.");
    wait.until(textToBe(By.id("newHigh"), "64,250.75"));
    assertThat(text("allTimeHigh")).isEqualTo("64,250.75");
  }

  @Test
  void aServerThatComesBackWithOlderFiguresStillHasALastNewHigh() throws IOException {
    post("older", "[500]").expectStatus().isOk();
    try (Relay relay = new Relay(port)) {
      open(relay.port(), "older");
      waitFor("newHigh", "500");
      relay.set(Relay.Mode.DOWN);
      waitFor("connection", "no connection");
      delete("older").expectStatus().isNoContent();
      post("older", "[7, 1]").expectStatus().isOk();

      relay.set(Relay.Mode.UP);

      wait.until(textToBe(By.id("allTimeHigh"), "7"));
      assertThat(text("newHigh")).isEqualTo("7");
    }
  }

  @Test
  void aHighThatEqualsTheLowIsStillSeen() {
    post("flat", "[]").expectStatus().isOk();
    open(port, "flat");
    post("flat", "[5]").expectStatus().isOk();

    wait.until(
        page ->
            (Boolean)
                browser.executeScript(
                    """
        const canvas = document.querySelector("#chart canvas");
        const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const count = (red, green) => data.filter((_, i) => i % 4 === 0 && data[i] === red && data[i + 1] === green).length;
        return count(0xc6, 0x28) > 20 && count(0x15, 0x65) > 10;
        """));
  }

  @Test
  void staleFiguresLookStaleAndNeverStandUnderAnotherName() throws IOException {
    post("one", "[11]").expectStatus().isOk();
    post("two", "[22]").expectStatus().isOk();
    try (Relay relay = new Relay(port)) {
      open(relay.port(), "one");
      wait.until(ExpectedConditions.presenceOfElementLocated(By.cssSelector("option[value=two]")));

      relay.set(Relay.Mode.HANGING);
      wait.until(textToBe(By.id("connection"), "no connection"));
      wait.until(ExpectedConditions.numberOfElementsToBe(By.cssSelector("#marks.stale"), 1));
      assertThat(text("notice")).contains("out of date");

      relay.set(Relay.Mode.DOWN);
      new Select(browser.findElement(By.id("series"))).selectByValue("two");
      assertThat(List.of(text("name"), text("allTimeHigh"))).containsExactly("two", "–");
      send("two", "1");
      waitFor("problem", "it is not known whether this was sent");

      relay.set(Relay.Mode.UP);
      wait.until(textToBe(By.id("allTimeHigh"), "22"));
      wait.until(ExpectedConditions.numberOfElementsToBe(By.cssSelector(".stale"), 0));
      assertThat(text("problem")).contains("not known");
    }
  }

  @Test
  void figuresKeepTheDigitsThatMatterAndAxisLabelsFit() {
    post("rates", "[]").expectStatus().isOk();
    open(port, "rates");
    post("rates", "[1.0841, 1.0843, 1.0839]").expectStatus().isOk();
    wait.until(page -> List.of(text("high"), text("low")).equals(List.of("1.0843", "1.0839")));

    post("large", "[]").expectStatus().isOk();
    open(port, "large");
    post("large", "[1200000, 25000000, 31000000]").expectStatus().isOk();
    wait.until(textToBe(By.id("allTimeHigh"), "31,000,000"));

    assertThat(browser.findElement(By.id("allTimeHigh")).getCssValue("white-space"))
        .isEqualTo("nowrap");
    // The plot starts to the right of its labels, which are about 65 pixels wide.
    wait.until(
        page ->
            Boolean.TRUE.equals(
                browser.executeScript("return document.querySelector('.u-over').offsetLeft > 75")));
    assertThat(text("window")).isEqualTo("In the last 5 seconds");
  }

  @Test
  void theFormRefusesDotsInOurOwnWords() {
    open(port, "heap-mb");

    send("..", "1");

    waitFor("problem", "A series name cannot be blank, \".\" or \"..\"");
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 320, "height", 600, "deviceScaleFactor", 1, "mobile", false));
    assertThat(
            browser.executeScript(
                "scrollTo(0, 0); return banner.getBoundingClientRect().bottom <= document.querySelector('h1').getBoundingClientRect().top"))
        .isEqualTo(true);
    browser.findElement(By.id("dismiss")).click();
    assertThat(browser.findElement(By.id("banner")).isDisplayed()).isFalse();
  }

  /** Evaluates an expression on the lines that the chart draws next. */
  private Object drawn(String expression) {
    return browser.executeAsyncScript(
        "const join = uPlot.join; uPlot.join = (lines) => { uPlot.join = join; arguments[0]("
            + expression
            + "); return join(lines); }");
  }

  private void open(int at, String series) {
    browser.get("http://127.0.0.1:" + at + "/?series=" + series);
    wait.until(textToBe(By.id("connection"), "live"));
  }

  private void waitFor(String id, String words) {
    wait.until(ExpectedConditions.textToBePresentInElementLocated(By.id(id), words));
  }

  private String text(String id) {
    return browser.findElement(By.id(id)).getText();
  }

  private void send(String series, String value) {
    type("target", series);
    type("value", value);
    browser.findElement(By.cssSelector("#send button")).click();
  }

  private void type(String id, String text) {
    WebElement field = browser.findElement(By.id(id));
    field.clear();
    field.sendKeys(text);
  }
}
