package io.github.watermarks.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;

class ManagementPortTest {
  @ParameterizedTest
  @EnumSource(names = {"REACTIVE", "SERVLET"})
  void thePageAndTheFleetWorkOnAPortAndAPathOfTheirOwn(WebApplicationType stack) {
    try (var context =
        Service.start(
            stack,
            "--management.server.port=0",
            "--management.server.address=127.0.0.1",
            "--management.server.base-path=/ops",
            "--management.endpoints.web.base-path=/manage")) {
      String endpoint =
          "http://127.0.0.1:"
              + context.getEnvironment().getProperty("local.management.port")
              + "/ops/manage/watermarks";

      assertThat(
              Stream.of("/ui", "/ui/page.js", "/fleet", "/detail", "/peer/2")
                  .map(path -> Service.status(endpoint + path)))
          .containsOnly(200);
      assertThat(Service.status(Service.urlOf(context) + "/manage/watermarks/ui")).isEqualTo(404);
    }
  }
}
