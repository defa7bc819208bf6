package io.github.watermarks.spring.internal.slowest;

import static io.github.watermarks.spring.internal.support.Settings.require;

import io.github.watermarks.spring.internal.support.Settings;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The requests that are kept.
 *
 * @param slowest Number of the slowest requests, and of the latest errors, that each series keeps
 *     of each window. 0 switches that off.
 * @param showPathVariables Names of the path variables that the URL of such a request shows, or *
 *     for all.
 */
@ConfigurationProperties("watermarks")
record SlowestProperties(
    @DefaultValue("3") int slowest, @DefaultValue List<String> showPathVariables) {

  SlowestProperties {
    require(slowest >= 0 && slowest <= 100, "slowest", "from 0 to 100", slowest);
    showPathVariables = Settings.entries(showPathVariables);
  }
}
