package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.loop.EventLoops;
import io.github.watermarks.spring.internal.request.OpenRequests;
import io.github.watermarks.spring.internal.support.Readiness;
import io.github.watermarks.spring.internal.support.Settings;
import io.github.watermarks.spring.internal.support.Tick;
import io.github.watermarks.spring.internal.support.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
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
      OpenRequests open,
      Alerts alerts,
      EventLoops loops,
      Readiness application,
      Environment environment,
      Time time,
      Tick tick) {
    Settings.refuseUnknown(
        environment,
        "objectives",
        Bindable.mapOf(String.class, ObjectiveProperties.Definition.class));
    List<Goal> goals = new ArrayList<>();
    new TreeMap<>(properties.objectives())
        .forEach((id, definition) -> goals.add(Goal.of(id, definition, latency)));
    Objectives objectives = new Objectives(goals, open, alerts, application, time);
    tick.add(() -> objectives.onTick(loops.blockedFor()));
    return objectives;
  }
}
