package io.github.watermarks.spring.internal.slowest;

import static io.github.watermarks.spring.internal.support.Settings.require;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The slowest requests.
 *
 * @param slowest Number of requests that each series keeps of its longest window. 0 switches that
 *     off.
 */
@ConfigurationProperties("watermarks")
record SlowestProperties(@DefaultValue("3") int slowest) {
  SlowestProperties {
    require(slowest >= 0 && slowest <= 100, "slowest", "from 0 to 100", slowest);
  }
}
