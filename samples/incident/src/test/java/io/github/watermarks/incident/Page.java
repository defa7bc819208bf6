package io.github.watermarks.incident;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.browser.Chromium;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.openqa.selenium.By;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.support.ui.Select;
import org.openqa.selenium.support.ui.WebDriverWait;

/** The starter's page in a browser. */
final class Page implements AutoCloseable {
  final ChromeDriver browser = Chromium.start();
  private final WebDriverWait wait = new WebDriverWait(browser, ofSeconds(90), ofMillis(50));

  Page() {
    wait.ignoring(StaleElementReferenceException.class);
  }

  WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  List<String> texts(String selector) {
    return ((List<?>)
            run(
                "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.innerText)",
                selector))
        .stream().map(String::valueOf).toList();
  }

  Object run(String script, Object... arguments) {
    return browser.executeScript(script, arguments);
  }

  void waitFor(String selector, String words) {
    wait.withMessage(() -> words + " in " + texts(selector))
        .until(page -> texts(selector).stream().anyMatch(text -> text.contains(words)));
  }

  void waitUntil(BooleanSupplier condition) {
    wait.withMessage(() -> find("body").getText()).until(page -> condition.getAsBoolean());
  }

  void choose(String selector, String value) {
    new Select(find(selector)).selectByValue(value);
  }

  void emulate(int width, String scheme) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    browser.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  boolean fitsTheWidth() {
    return Boolean.TRUE.equals(
        run("return document.documentElement.scrollWidth <= document.documentElement.clientWidth"));
  }

  /** Those of scripts, and of the Content-Security-Policy. A test may have broken the network. */
  List<String> errors() {
    return browser.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("Failed to load resource"))
        .filter(message -> !message.contains("willReadFrequently"))
        .toList();
  }

  @Override
  public void close() {
    browser.quit();
  }
}
