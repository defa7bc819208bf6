package io.github.watermarks.spring;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.spring.internal.endpoint.Json;
import io.github.watermarks.spring.internal.endpoint.WatermarksEndpoint;
import io.github.watermarks.spring.internal.request.LatencyHandler;
import io.github.watermarks.spring.internal.support.Spans;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.commons.util.ExceptionUtils;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.annotation.ImportRuntimeHints;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class AutoConfigurationTest extends Starter {

  @Test
  void itNeedsNoWebStackAndHasNoGaugesOrEndpointUnlessAsked() {
    runner
        .withClassLoader(
            new FilteredClassLoader(
                "org.springframework.web", "org.springframework.http", "jakarta.servlet"))
        .run(
            context ->
                assertThat(context)
                    .hasSingleBean(Latencies.class)
                    .doesNotHaveBean(TrackerGauges.class)
                    .doesNotHaveBean(WatermarksEndpoint.class));
    runner
        .withPropertyValues("management.endpoints.web.exposure.include=watermarks")
        .run(context -> assertThat(context).hasSingleBean(WatermarksEndpoint.class));
  }

  @Test
  void itBacksOff() {
    FleetPeers own = List::of;

    runner
        .withPropertyValues("watermarks.enabled=false")
        .run(context -> assertThat(context).doesNotHaveBean(LatencyHandler.class));
    runner
        .withBean(FleetPeers.class, () -> own)
        .run(context -> assertThat(context).getBean(FleetPeers.class).isSameAs(own));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          windows=1m,10                           | with a unit as in 30s or 1m, but was 10
          windows=60000 | with a unit
          state.save-every=1000000 | with a unit
          enabled=ture | true or false, but was ture
          gauges.enabled=ture | true or false, but was ture
          windows=                                | from 1 to 16 windows
          windows=-1m                             | from 100ms
          quantiles=99                            | from 0 to 1
          relative-error=0.5                      | from 0.0001 to 0.1
          max-series=0 | from 1 to
          history.step=10 | with a unit
          history.keep=30d | from 1 to 10000 steps
          slowest=-1 | from 0 to 100
          state.save-every=10                     | with a unit
          state.directory=pom.xml                 | a directory that can be written
          fleet.timeout=2                         | with a unit
          fleet.max-reply=5                       | at least 1KB
          fleet.peers=localhost:8080 | http or https
          fleet.peers=https://shop_app_1/ | no underscore
          fleet.peers=http://me:secret@127.0.0.1/ | but was http://127.0.0.1/
          fleet.ssl-bundle=none | the name of an SSL bundle
          notify.webhook=chat | an http or https URL
          notify.alertmanager=http://127.0.0.1/?a | an http or https URL
          notify.page-url=javascript:alert(1) | an http or https URL
          """)
  void aBadValueFailsTheStartAndIsNamed(String property, String words) {
    runner
        .withPropertyValues("watermarks." + property)
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasStackTraceContaining(
                        "watermarks." + property.substring(0, property.indexOf('=')) + " must be")
                    .hasStackTraceContaining(words));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hush/hush",
        "12/hush",
        "hush?hush",
        "hush#hush",
        "hush hush",
        "hush%hush",
        "hush@hush",
        "hush,hush"
      })
  void aPasswordInAUrlIsNeverPrinted(String password) {
    for (String property : List.of("fleet.peers", "notify.alertmanager", "notify.page-url")) {
      runner
          .withPropertyValues("watermarks." + property + "=http://me:" + password + "@127.0.0.1/a")
          .run(
              context ->
                  assertThat(ExceptionUtils.readStackTrace(context.getStartupFailure()))
                      .contains(property + " must be")
                      .doesNotContain("hush"));
    }
  }

  @Test
  void aNativeImageGetsThePagesFilesAndTheAnswersTypes() {
    RuntimeHints hints = new RuntimeHints();
    for (ImportRuntimeHints imported :
        WatermarksAutoConfiguration.class.getAnnotationsByType(ImportRuntimeHints.class)) {
      BeanUtils.instantiateClass(imported.value()[0]).registerHints(hints, null);
    }

    assertThat(hints)
        .matches(
            RuntimeHintsPredicates.resource()
                .forResource("io/github/watermarks/spring/ui/index.html"))
        .matches(
            RuntimeHintsPredicates.resource().forResource("io/github/watermarks/spring/ui/page.js"))
        .matches(
            RuntimeHintsPredicates.resource()
                .forResource("META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.iife.min.js"))
        .matches(
            RuntimeHintsPredicates.resource()
                .forResource("META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.min.css"))
        .matches(RuntimeHintsPredicates.reflection().onType(Json.Point.class))
        .matches(
            RuntimeHintsPredicates.reflection()
                .onMethodInvocation(Json.Figures.class, "percentiles"));
  }

  @ParameterizedTest
  @CsvSource({"yes, 1", "on, 1", "1, 1", "TRUE, 1", "no, 0", "off, 0"})
  void aSwitchTakesWhatBootTakesForABoolean(String word, int beans) {
    runner
        .withPropertyValues("watermarks.enabled=" + word)
        .run(context -> assertThat(context.getBeansOfType(Latencies.class)).hasSize(beans));
    runner
        .withPropertyValues("watermarks.gauges.enabled=" + word)
        .run(context -> assertThat(context.getBeansOfType(TrackerGauges.class)).hasSize(beans));
  }

  @Test
  void aListMayEndWithAComma() {
    runner
        .withPropertyValues(
            "watermarks.windows=1m,",
            "watermarks.quantiles=0.5,",
            "watermarks.observations=job,",
            "watermarks.ignored-tags=status,",
            "watermarks.fleet.peers=http://127.0.0.1/a,")
        .run(
            context -> {
              assertThat(context.getBean(Latencies.class).windows()).containsExactly(ofMinutes(1));
              assertThat(context.getBean(FleetPeers.class).urls())
                  .containsExactly(URI.create("http://127.0.0.1/a"));
            });
  }

  @Test
  void theLimitsThemselvesAreAccepted() {
    runner
        .withPropertyValues(
            "watermarks.windows=100ms,366d",
            "watermarks.quantiles=0,1",
            "watermarks.relative-error=0.1",
            "watermarks.max-series=100000",
            "watermarks.fleet.max-reply=1KB",
            "watermarks.fleet.peers=https://127.0.0.1/actuator/watermarks,http://shop_app_1:8080/actuator/watermarks")
        .run(context -> assertThat(context).hasNotFailed());
  }

  @Test
  void eachPropertyIsDescribedForAnIde() throws IOException {
    JsonNode properties =
        new JsonMapper()
            .readTree(
                Files.readString(
                    Path.of("target/classes/META-INF/spring-configuration-metadata.json")))
            .get("properties");

    assertThat(properties).hasSizeGreaterThan(15).allMatch(each -> each.has("description"));
  }

  @Test
  void aWindowIsNamedInItsLargestWholeUnit() {
    assertThat(Stream.of(ofMillis(1500), ofSeconds(90), ofMinutes(1), ofHours(2)).map(Spans::label))
        .containsExactly("1500ms", "90s", "1m", "2h");
  }
}
