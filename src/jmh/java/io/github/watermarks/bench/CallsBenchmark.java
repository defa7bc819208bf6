package io.github.watermarks.bench;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.calls.AdaptiveTimeout;
import io.github.watermarks.calls.Hedge;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Mono;

/** A call that answers at once, and so is never hedged, beside Reactor's own timeout. */
@State(Scope.Benchmark)
public class CallsBenchmark {
  private final Mono<Integer> call = Mono.just(1).hide();
  private final Mono<Integer> plain = call.timeout(ofSeconds(1));
  private final Mono<Integer> hedged = Hedge.builder().build().apply(call);
  private final Mono<Integer> limited =
      AdaptiveTimeout.between(ofSeconds(1), ofSeconds(2)).build().apply(call);

  @Benchmark
  public void reactorsTimeout(Blackhole blackhole) {
    plain.subscribe(blackhole::consume);
  }

  @Benchmark
  public void hedge(Blackhole blackhole) {
    hedged.subscribe(blackhole::consume);
  }

  @Benchmark
  public void adaptiveTimeout(Blackhole blackhole) {
    limited.subscribe(blackhole::consume);
  }
}
