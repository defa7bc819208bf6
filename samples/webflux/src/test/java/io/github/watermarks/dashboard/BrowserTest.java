package io.github.watermarks.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.support.ui.ExpectedConditions.textToBe;

import java.io.File;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.Select;
import org.openqa.selenium.support.ui.WebDriverWait;
import org.springframework.test.context.TestPropertySource;

/** The page in headless Chromium. It needs chromium and chromedriver on the PATH. */
@Tag("browser")
@TestPropertySource(properties = "dashboard.window=3s")
class BrowserTest extends ServerTestBase {

  private static final String MARKUP = "<img src=x onerror=alert(1)> & 50%/?#";

  private ChromeDriver browser;
  private WebDriverWait wait;

  @BeforeEach
  void launch() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox");
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
    wait = new WebDriverWait(browser, PATIENCE);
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
  void thePageShowsQuantilesAndRoutesAndDeletesASeries() {
    browser.get("http://127.0.0.1:" + port + "/");
    wait.until(textToBe(By.id("connection"), "live"));
    browser.executeScript(
        """
        const p99 = document.getElementById('p99');
        window.p99s = [];
        new MutationObserver(() => p99s.push(p99.textContent)).observe(p99, {childList: true});
        """);

    send("brief", "-17");

    wait.until(page -> Boolean.TRUE.equals(browser.executeScript("return p99s.includes('-17')")));
    wait.until(
        ExpectedConditions.textToBePresentInElementLocated(By.id("routes"), "/api/series/{name}"));
    assertThat(browser.findElement(By.cssSelector("#chart .u-legend")).getText()).contains("p99");

    browser.findElement(By.id("delete")).click();

    wait.until(ExpectedConditions.numberOfElementsToBe(By.cssSelector("option[value=brief]"), 0));
    wait.until(ExpectedConditions.attributeToBe(By.id("series"), "value", "heap-mb"));
    get("/api/series/brief").expectStatus().isNotFound();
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

  private static File onPath(String program) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException(program + " is not on the PATH"));
  }
}
