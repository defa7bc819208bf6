package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Polls the objectives on the tick. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(ObjectiveProperties.class)
public final class ObjectiveConfiguration {
  @Bean
  Objectives watermarksObjectives(
      ObjectiveProperties properties,
      LatencyProperties latency,
      ObjectiveListener listener,
      Environment environment,
      Time time,
      Tick tick) {
    refuseUnknownProperties(environment);
    List<Goal> goals = new ArrayList<>();
    new TreeMap<>(properties.objectives())
        .forEach((id, definition) -> goals.add(Goal.of(id, definition, latency)));
    String actuatorPath =
        environment
            .getProperty("management.endpoints.web.base-path", "/actuator")
            .replaceFirst("/*$", "/");
    Objectives objectives = new Objectives(goals, listener, actuatorPath, time);
    tick.add(objectives::onTick);
    return objectives;
  }

  /** With a misspelt {@code within}, an objective would stay quiet through an incident. */
  private static void refuseUnknownProperties(Environment environment) {
    Binder.get(environment)
        .bind(
            "watermarks.objectives",
            Bindable.mapOf(String.class, ObjectiveProperties.Definition.class),
            new NoUnboundElementsBindHandler(
                BindHandler.DEFAULT, new UnboundElementsSourceFilter()));
  }
}
