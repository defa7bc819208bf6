package io.github.watermarks.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.web.client.RestClient;

class ConventionsTest {
  @ParameterizedTest
  @EnumSource(names = {"REACTIVE", "SERVLET"})
  void openTelemetrysNamesNeedNoFurtherProperty(WebApplicationType stack) {
    try (var context =
        Service.start(
            stack,
            "--management.observations.conventions=open-telemetry",
            "--server.forward-headers-strategy=framework",
            "--watermarks.objectives.all.tags.uri=/status/{code}",
            "--watermarks.objectives.all.tags.method=GET")) {
      String url = Service.urlOf(context);
      Stream.of("/status/200", "/status/404", "/status/520")
          .forEach(
              path ->
                  RestClient.create()
                      .get()
                      .uri(url + path)
                      .header("X-Forwarded-Proto", "p" + path.substring(8))
                      .exchange((request, response) -> response.getStatusCode()));
      Service.eventually(
          () ->
              assertThat(
                      Service.json(url + "/actuator/watermarks").at("/objectives/0/count").asInt())
                  .isEqualTo(3));

      Service.eventually(
          () ->
              assertThat(
                      Service.json(
                              url
                                  + "/actuator/watermarks?name=http.server.requests&tag=http.route:/status/%7Bcode%7D")
                          .get("series"))
                  .map(
                      series ->
                          series.get("name").asString()
                              + series.get("tags").propertyNames()
                              + series.at("/windows/5m/count")
                              + ","
                              + series.at("/windows/5m/errors"))
                  .containsExactly(
                      "http.server.request.duration[http.request.method, http.route, url.scheme]3,1"));
    }
  }
}
