package io.github.watermarks.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.springframework.http.MediaType.APPLICATION_NDJSON;
import static org.springframework.test.json.JsonCompareMode.STRICT;

import io.github.watermarks.dashboard.ServerTestBase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.MediaType;

class SeriesApiTest extends ServerTestBase {

  @Test
  void aPostMakesTheSeriesAndItsMarks() {
    post("prices", "[-2, -6]").expectStatus().isOk().expectBody().json("{'stored': 2}", STRICT);
    post("prices", APPLICATION_NDJSON, "-4").expectStatus().isOk();

    get("/api/series/prices")
        .expectBody()
        .json(
            """
            {"high": -2, "low": -6, "allTimeHigh": -2,
             "summary": {"window": 3, "count": 3, "sum": -12,
             "mean": -4, "variance": 4, "stdev": 2, "min": -6, "max": -2, "range": 4, "midrange": -4}}
            """);
    get("/api/series/prices")
        .expectBody()
        .jsonPath("$.quantiles")
        .value(
            new ParameterizedTypeReference<Map<String, Double>>() {},
            quantiles -> {
              assertThat(quantiles.keySet()).containsExactly("0.5", "0.95", "0.99");
              assertThat(quantiles.get("0.5")).isCloseTo(-4, within(0.04));
              assertThat(quantiles.get("0.99")).isCloseTo(-2.04, within(0.01));
            });
    get("/api/series")
        .expectBody(String[].class)
        .value(names -> assertThat(names).contains("heap-mb", "latency-ms", "prices").isSorted());
  }

  @Test
  void anEmptyWindowHasNullsAndNanGauges() {
    post("empty", "[]").expectStatus().isOk();

    get("/api/series/empty")
        .expectBody()
        .json(
            "{'high': null, 'low': null, 'allTimeHigh': null, 'summary': null, 'quantiles': null}",
            STRICT);
    expectGauge("watermarks.high", "empty", "NaN");
  }

  @Test
  void theMarksAreGauges() {
    post("gauged", "[3, 8, 5]").expectStatus().isOk();

    expectGauge("watermarks.high", "gauged", 8.0);
    expectGauge("watermarks.low", "gauged", 3.0);
    expectGauge("watermarks.all.time.high", "gauged", 8.0);
  }

  @Test
  void aByteOrderMarkCrlfAndBlankLinesAreAccepted() {
    post("windows", "\uFEFF[1,\r\n2]\r\n").expectStatus().isOk();
    post("windows", APPLICATION_NDJSON, "\uFEFF\r\n3\r\n\r\n  \r\n4e0\r\n").expectStatus().isOk();
    post("windows", APPLICATION_NDJSON, "\uFEFF5").expectStatus().isOk();

    get("/api/series/windows").expectBody().jsonPath("$.summary.sum").isEqualTo(15.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [1, "2"]       | value 2, but found text      | column 5
          [1, null]      | value 2, but found null      | column 5
          [true]         | value 1, but found true      | column 2
          [1, NaN]       | value 2, but found NaN       | column 5
          [-Infinity]    | found -Infinity              | column 2
          [1, 2, 1e999]  | value 3, but found 1e999     | column 8
          [1, [2]]       | found an array               | column 5
          {"a": 1}       | found an object              | column 1
          7              | an array of numbers          | column 1
          [1] 2          | nothing after the array      | column 5
          [1, 2          | Broken JSON: it ends too soon | column 6
          [1, 2}         | Broken JSON                  | column 6
          [1,, 2]        | Broken JSON                  | column 4
          [1, /* 2 */]   | Broken JSON                  | column 5
          [1, +2]        | Broken JSON                  | column
          [1, oops]      | a character or word          | column
          ''             | the body is empty            | column
          """)
  void badJsonIsRefusedWithCauseAndPosition(String body, String cause, String column) {
    expectProblem(post("refused", body), 400, cause, "line 1, " + column);
    expectProblem(get("/api/series/refused"), 404, "no series");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"3\"", "null", "1e999", "NaN", "3 4", "3,5", "[3]", "oops"})
  void aBadLineIsNamedAndNothingBeforeItIsStored(String line) {
    post("lines", "[]").expectStatus().isOk();

    expectProblem(post("lines", APPLICATION_NDJSON, "1\r\n\r\n" + line + "\r\n2"), 400, "line 3");

    get("/api/series/lines").expectBody().json("{'allTimeHigh': null}");
  }

  @Test
  void aNumberTooLongForADoubleIsRefused() {
    expectProblem(post("refused", "[" + "9".repeat(400) + "]"), 400, "a finite number");
    expectProblem(post("refused", "[" + "9".repeat(5000) + "]"), 400, "length", "line 1");
  }

  @Test
  void anotherMediaTypeIsRefused() {
    expectProblem(
        post("refused", MediaType.TEXT_PLAIN, "[1]"),
        415,
        "text/plain",
        "application/json",
        "application/x-ndjson");
    expectProblem(client.post().uri("/api/series/refused").exchange(), 415, "no Content-Type");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/changes", "/new-highs"})
  void anUnknownSeriesIsNotFoundEvenToAnEventSource(String suffix) {
    expectProblem(
        client
            .get()
            .uri("/api/series/unknown" + suffix)
            .accept(suffix.isEmpty() ? MediaType.ALL : MediaType.TEXT_EVENT_STREAM)
            .exchange(),
        404,
        "no series");
  }

  @Test
  void theP99IsAGauge() {
    post("steady", "[7, 7, 7]").expectStatus().isOk();

    expectGauge("watermarks.p99", "steady", 7.0);
  }

  @Test
  void deletingASeriesForgetsItAndItsGauges() {
    post("doomed", "[9]").expectStatus().isOk();
    expectGauge("watermarks.high", "doomed", 9.0);

    delete("doomed").expectStatus().isNoContent();

    expectProblem(get("/api/series/doomed"), 404, "no series");
    expectProblem(delete("doomed"), 404, "no series");
    for (String meter : List.of("high", "low", "all.time.high", "p99")) {
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  get("/actuator/metrics/watermarks.{meter}?tag=series:doomed", meter)
                      .expectStatus()
                      .isNotFound());
    }
    post("doomed", "[1]").expectStatus().isOk();
    expectGauge("watermarks.all.time.high", "doomed", 1.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      cpu;host=a   | cpu;host=a
      cpu%3Bhost=b | cpu;host=b
      caf%C3%A9    | café
      a,b          | a,b
      c++          | c++
      50%25:x      | 50%:x
      """)
  void aNameStaysWholeAndHasAGauge(String written, String name) {
    postTo("/api/series/" + written, "[4]").expectStatus().isOk();

    get("/api/series/{name}", name).expectBody().jsonPath("$.summary.count").isEqualTo(1);
    expectGauge("watermarks.high", name, 4.0);
    expectProblem(get("/api/series/cpu"), 404, "no series");
  }

  @Test
  void aNameThatIsNotUtf8IsRefused() {
    expectProblem(postTo("/api/series/caf%E9", "[1]"), 400, "UTF-8");
  }

  @Test
  void anEmptyNdjsonBodyMakesNoSeries() {
    post("blank", APPLICATION_NDJSON, "\n").expectBody().json("{'stored': 0}", STRICT);

    expectProblem(get("/api/series/blank"), 404, "no series");
  }

  @Test
  void aTrailingSlashMakesNoDifference() {
    postTo("/api/series/slashed;x/", "[2]").expectStatus().isOk();

    get("/api/series/{name}/", "slashed;x").expectBody().jsonPath("$.high").isEqualTo(2.0);
    get("/api/series/").expectStatus().isOk();
  }

  @Test
  void routesAreKeyedByTheirPattern() {
    post("routed", "[1]").expectStatus().isOk();

    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                get("/api/routes")
                    .expectBody()
                    .jsonPath("$['POST /api/series/{name}'].p99")
                    .isNumber()
                    .jsonPath("$['POST /api/series/routed']")
                    .doesNotExist());
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> get("/api/series/latency-ms").expectBody().jsonPath("$.high").isNumber());
  }

  private void expectGauge(String meter, String series, Object value) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                get("/actuator/metrics/{meter}?tag=series:{series}", meter, series)
                    .expectBody()
                    .jsonPath("$.measurements[0].value")
                    .isEqualTo(value));
  }
}
