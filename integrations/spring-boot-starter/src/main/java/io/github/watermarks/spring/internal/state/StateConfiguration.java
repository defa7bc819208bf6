package io.github.watermarks.spring.internal.state;

import io.github.watermarks.Codec;
import io.github.watermarks.Restorable;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.support.Spans;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Saves each {@link SavedState}, and each {@link Restorable} that is a bean. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(StateProperties.class)
public final class StateConfiguration {

  @Bean
  StateKeeper watermarksStateKeeper(
      StateProperties properties,
      Grid grid,
      ObjectProvider<SavedState> features,
      ListableBeanFactory beans) {
    return new StateKeeper(
        properties,
        Spans.lifetime(Collections.max(grid.spans())),
        directory ->
            new StateFiles(
                directory,
                Stream.concat(
                        features.orderedStream().flatMap(each -> each.savedItems().stream()),
                        savedBeans(beans))
                    .toList(),
                features.stream().flatMap(each -> each.migrations().stream()).toList()));
  }

  /** Singletons alone, since a bean of another scope has no one instance to save. */
  private static Stream<SavedItem> savedBeans(ListableBeanFactory beans) {
    Map<String, Codec<?>> codecs = new LinkedHashMap<>();
    for (String name : beans.getBeanNamesForType(Codec.class, false, true)) {
      codecs.put(name, (Codec<?>) beans.getBean(name));
    }
    return beans.getBeansOfType(Restorable.class, false, true).entrySet().stream()
        .map(bean -> TrackerFile.ofBean(bean.getKey(), bean.getValue(), codecs));
  }
}
