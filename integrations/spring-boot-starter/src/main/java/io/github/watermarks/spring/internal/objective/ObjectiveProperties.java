package io.github.watermarks.spring.internal.objective;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The objectives.
 *
 * @param objectives Objectives by their ids. Each has a name, tags, within, target, window and
 *     silent-after.
 */
@ConfigurationProperties("watermarks")
record ObjectiveProperties(@DefaultValue Map<String, Definition> objectives) {
  /**
   * One objective.
   *
   * @param name Name of the observations that it is about.
   * @param tags Tags that those must have.
   * @param within Time after which a request is bad, with a unit.
   * @param target Share of the requests that should be good.
   * @param window Time over which requests are counted, with a unit.
   * @param silentAfter Time with no request after which it fires, with a unit.
   */
  record Definition(
      @DefaultValue("http.server.requests") String name,
      @DefaultValue Map<String, String> tags,
      @DefaultValue("10s") String within,
      @DefaultValue("0.99") double target,
      @DefaultValue("5m") String window,
      @Nullable String silentAfter) {}
}
