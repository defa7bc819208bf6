package io.github.watermarks.spring.internal.series;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.config.MeterFilterReply;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.ReflectionUtils;

/** What the owner has hidden from Micrometer, with {@link MeterFilter}s. */
public final class MeterFilters {

  /**
   * A registry has no method that gives its filters, and a customizer may add some that are no
   * beans.
   */
  public static final Field OF_A_REGISTRY =
      requireNonNull(ReflectionUtils.findField(MeterRegistry.class, "filters"));

  /**
   * Boot's own limit of 100 URIs hides nothing on purpose, and the starter has {@code max-series}.
   */
  private static final Set<String> BOOTS_LIMITS =
      Set.of("metricsHttpServerUriTagFilter", "metricsHttpClientUriTagFilter");

  private final List<MeterFilter> beans;
  private final List<MeterFilter> limits;
  private final List<MeterRegistry> registries;

  public MeterFilters(ListableBeanFactory factory) {
    this.beans = factory.getBeanProvider(MeterFilter.class).orderedStream().toList();
    this.limits =
        BOOTS_LIMITS.stream()
            .filter(factory::containsBean)
            .map(name -> factory.getBean(name, MeterFilter.class))
            .toList();
    this.registries =
        factory
            .getBeanProvider(MeterRegistry.class)
            .orderedStream()
            .filter(registry -> !(registry instanceof CompositeMeterRegistry))
            .toList();
    ReflectionUtils.makeAccessible(OF_A_REGISTRY);
  }

  /** The tags as the first registry that takes them has them, or empty if none does. */
  Optional<Map<String, String>> apply(String name, Map<String, String> tags) {
    Stream<List<MeterFilter>> chains =
        registries.isEmpty()
            ? Stream.of(beans)
            : registries.stream()
                .map(
                    registry ->
                        List.of(
                            (MeterFilter[])
                                requireNonNull(ReflectionUtils.getField(OF_A_REGISTRY, registry))));
    return chains
        .flatMap(
            chain ->
                apply(
                    chain.stream().filter(filter -> !limits.contains(filter)).toList(), name, tags)
                    .stream())
        .findFirst();
  }

  /**
   * A tag that was renamed stays, and one that was added is left out. A common tag often differs
   * from one instance to the next, and would keep the fleet's series apart.
   */
  private static Optional<Map<String, String>> apply(
      List<MeterFilter> chain, String name, Map<String, String> tags) {
    Meter.Id id = map(chain, name, tags);
    MeterFilterReply reply =
        chain.stream()
            .map(filter -> filter.accept(id))
            .filter(each -> each != MeterFilterReply.NEUTRAL)
            .findFirst()
            .orElse(MeterFilterReply.ACCEPT);
    if (reply == MeterFilterReply.DENY) {
      return Optional.empty();
    }
    Set<String> lost =
        tags.entrySet().stream()
            .filter(tag -> id.getTag(tag.getKey()) == null)
            .map(Map.Entry::getValue)
            .collect(Collectors.toSet());
    Map<String, String> shown = new TreeMap<>();
    id.getTags().stream()
        .filter(tag -> tags.containsKey(tag.getKey()) || lost.contains(tag.getValue()))
        .forEach(tag -> shown.put(tag.getKey(), tag.getValue()));
    return Optional.of(shown);
  }

  private static Meter.Id map(List<MeterFilter> chain, String name, Map<String, String> tags) {
    Meter.Id id =
        new Meter.Id(
            name,
            Tags.of(
                tags.entrySet().stream().map(tag -> Tag.of(tag.getKey(), tag.getValue())).toList()),
            null,
            null,
            Meter.Type.TIMER);
    for (MeterFilter filter : chain) {
      id = filter.map(id);
    }
    return id;
  }
}
