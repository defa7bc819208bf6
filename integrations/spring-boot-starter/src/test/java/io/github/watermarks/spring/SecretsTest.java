package io.github.watermarks.spring;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import io.github.watermarks.spring.internal.endpoint.Answers;
import io.github.watermarks.spring.internal.endpoint.Json;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.util.FileSystemUtils;

/** What the starter shows and saves of a request. */
class SecretsTest extends Starter {

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''      | /reset/{token}          | /reset/hush                                | /reset/{token}
      ''      | NOT_FOUND               | /hush@example.com                          | ''
      *       | /**                     | /hush@example.com                          | ''
      *       | none                    | http://shop/hush                           | ''
      *       | root                    | /?hush                                     | /
      id      | /o/{id}/k/{key}         | /context/o/17/k/hush/                      | /o/17/k/{key}
      id      | /o/{id:[0-9]{1,3}}.{x}  | https://me:hush@shop/o/17.hush;s=hush?hush | /o/17.{x}
      id      | /o/{id}/{key}           | /o/17/more/hush                            | /o/{id}/{key}
      id,rest | /f/{id}/{*rest}         | /context/f/1/a/$1#hush                     | /f/1/a/$1
      id      | /{id}/{key}/**          | /context/1/hush/a                          | /{id}/{key}/**
      *       | /a/{b}?key=hush         | http://shop/a/1?key=hush                   | /a/1
      """)
  void aUrlIsItsTemplateWithOnlyTheNamedVariablesFilledIn(
      String shown, String route, String url, String expected) {
    exposed("watermarks.show-path-variables=" + shown)
        .run(
            context -> {
              observation(context, "job", "a")
                  .lowCardinalityKeyValue("uri", route)
                  .highCardinalityKeyValue("http.url", url)
                  .start()
                  .error(new IOException("hush"))
                  .stop();

              Json.InstanceDetail kept = detail(context).series().get(0).instances().get(0);
              assertThat(List.of(kept.slowest().get(0).url(), kept.failed().get(0).url()))
                  .containsOnly(expected);
              assertThat(detail(context).toString()).doesNotContain("hush");
            });
    assertThat(saved()).doesNotContain("hush");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      uri                            | /prices?api_key=hush#hush | /prices
      uri                            | /a;jsessionid=hush/b      | /a/b
      uri                            | /{name:a?;b}/c?hush       | /{name:a?;b}/c
      spring.cloud.gateway.route.uri | http://me:hush@shop:80/   | http://shop:80/
      http.method                    | MADEUP                    | UNKNOWN
      url.scheme                     | madeup                    | http
      method                         | why?                      | why?
      """)
  void aTagHasNoQueryOrUserAndNothingThatAClientMadeUp(String key, String value, String expected) {
    runner.run(
        context -> {
          observation(context, "job", "a").lowCardinalityKeyValue(key, value).start().stop();

          assertThat(series(context).get(0).tags()).containsEntry(key, expected);
        });
  }

  @Test
  void whatTheOwnerHidesFromMicrometerIsHiddenHereToo() {
    MeterRegistry registry = new SimpleMeterRegistry();
    registry
        .config()
        .meterFilter(MeterFilter.deny(id -> "denied".equals(id.getTag("kind"))))
        .meterFilter(MeterFilter.replaceTagValues("kind", kind -> kind.replace("hush", "other")))
        .meterFilter(MeterFilter.ignoreTags("user"))
        .commonTags("pod", "shop-2");
    exposed()
        .run(context -> Stream.of("denied", "hush 1").forEach(kind -> job(context, kind, 10_000)));

    exposed()
        .withBean(MeterRegistry.class, () -> registry)
        .run(
            context -> {
              Observation open = observation(context, "job", "denied").start();
              Stream.of("denied", "hush 1")
                  .forEach(
                      kind ->
                          observation(context, "job", kind)
                              .lowCardinalityKeyValue("user", "hush")
                              .start()
                              .stop());
              clock.advanceTimeBy(ofSeconds(10));

              assertThat(series(context))
                  .map(
                      each -> each.tags() + " " + each.windows().get(ofMinutes(5)).millis().count())
                  .containsExactly("{kind=other 1} 2");
              assertThat(detail(context).toString()).doesNotContain("hush", "denied");
              open.stop();
            });
    assertThat(saved()).doesNotContain("hush", "denied");
  }

  /**
   * The fixture is what 0.4.0 saved at second 10, of a reset, a 404 and a call with a key in its
   * query.
   */
  @Test
  void whatAnEarlierReleaseStoredIsShownAndSavedByTheSameRules() throws IOException {
    FileSystemUtils.copyRecursively(Path.of("src/test/resources/secrets"), folder);
    assertThat(saved()).contains("/reset/hush", "api_key=hush");
    clock.advanceTimeBy(ofSeconds(10));

    exposed()
        .run(
            context -> {
              assertThat(detail(context).series())
                  .map(
                      each ->
                          each.tags().get("uri")
                              + " "
                              + each.instances().get(0).windows().get("15m").count()
                              + " "
                              + each.instances().get(0).history().get(0).count()
                              + " "
                              + each.instances().get(0).slowest().get(0).url())
                  .containsExactly(
                      "/prices 2 2 /prices", "/reset/{token} 1 1 /reset/{token}", "NOT_FOUND 1 1 ");
              assertThat(detail(context).toString()).doesNotContain("hush");
            });
    assertThat(saved()).doesNotContain("hush");
  }

  private ApplicationContextRunner exposed(String... settings) {
    return runner
        .withPropertyValues(
            "management.endpoints.web.exposure.include=watermarks",
            "watermarks.state.directory=" + folder)
        .withPropertyValues(settings);
  }

  private static Json.Detail detail(ApplicationContext context) {
    return context.getBean(Answers.class).detail(SeriesFilter.ALL, null).block();
  }

  private String saved() {
    return Stream.of(folder.toFile().listFiles())
        .map(file -> contentOf(file, ISO_8859_1))
        .collect(Collectors.joining());
  }
}
