package io.github.watermarks.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;

class ConventionsTest {
  @ParameterizedTest
  @EnumSource(names = {"REACTIVE", "SERVLET"})
  void openTelemetrysNamesNeedNoFurtherProperty(WebApplicationType stack) {
    try (var context =
        Service.start(stack, "--management.observations.conventions=open-telemetry")) {
      String url = Service.urlOf(context);
      Stream.of("/status/200", "/status/404", "/status/520")
          .forEach(path -> Service.status(url + path));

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
