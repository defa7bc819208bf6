package io.github.watermarks.bench;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Flux;

/** Does to the JIT's type and branch profiles what an application with many flows does. */
final class Pollution {

  private static final int ELEMENTS = 3000;

  private Pollution() {}

  /** Interleaved and in small doses, so that everything is seen before anything is compiled. */
  static void apply(Blackhole blackhole) {
    SplittableRandom random = new SplittableRandom(7);
    Double[] doubles = random.doubles(ELEMENTS).boxed().toArray(Double[]::new);
    Long[] longs = random.longs(ELEMENTS).boxed().toArray(Long[]::new);
    Integer[] integers = random.ints(ELEMENTS).boxed().toArray(Integer[]::new);
    String[] strings = Arrays.stream(longs).map(Object::toString).toArray(String[]::new);
    BigDecimal[] decimals =
        Arrays.stream(longs).map(BigDecimal::valueOf).toArray(BigDecimal[]::new);
    for (int from = 0; from < 20 * ELEMENTS; from += 100) {
      int start = from % ELEMENTS;
      Double[] someDoubles = Arrays.copyOfRange(doubles, start, start + 100);
      runAll(someDoubles, blackhole);
      runAll(Arrays.copyOfRange(longs, start, start + 100), blackhole);
      runAll(Arrays.copyOfRange(integers, start, start + 100), blackhole);
      runAll(Arrays.copyOfRange(strings, start, start + 100), blackhole);
      runAll(Arrays.copyOfRange(decimals, start, start + 100), blackhole);
      Sink.run(someDoubles, Watermarks.movingSummary(20), blackhole);
      Sink.run(someDoubles, flux -> flux.map(Deques.ofEntries(20)), blackhole);
      Sink.run(someDoubles, flux -> flux.map(Deques.ofValues(20)), blackhole);
    }
  }

  private static <T extends Comparable<T>> void runAll(T[] elements, Blackhole blackhole) {
    Window<Object> window = Window.count(20);
    List<Function<Flux<T>, ? extends Flux<?>>> operators =
        List.of(
            Watermarks.<T>countMode(20),
            Watermarks.<T>min(window),
            Watermarks.<T>max(window, Comparator.comparingInt(Object::hashCode)),
            Watermarks.<T>newHigh(window),
            Watermarks.<T>minMax(window),
            Watermarks.<T>timeMode(ofSeconds(1)),
            flux -> flux.map(Optional::of),
            flux -> flux.map(Object::hashCode));
    for (Function<Flux<T>, ? extends Flux<?>> operator : operators) {
      Sink.run(elements, flux -> operator.apply(flux).map(Function.identity()), blackhole);
      Sink.run(elements, flux -> operator.apply(flux).filter(Objects::nonNull), blackhole);
      Sink.run(elements, flux -> operator.apply(flux).hide(), blackhole);
    }
  }
}
