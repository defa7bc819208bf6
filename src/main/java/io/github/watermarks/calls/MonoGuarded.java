package io.github.watermarks.calls;

import static io.github.watermarks.internal.Arguments.notNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;

/** Begins a {@link Call} for each subscriber. */
final class MonoGuarded<T> extends MonoOperator<T, T> {
  private final String name;
  private final Function<CoreSubscriber<? super T>, Call<T>> calls;

  MonoGuarded(Mono<T> source, String name, Function<CoreSubscriber<? super T>, Call<T>> calls) {
    super(notNull(source, "call"));
    this.name = name;
    this.calls = calls;
  }

  @Override
  public void subscribe(CoreSubscriber<? super T> actual) {
    calls.apply(actual).begin();
  }

  @Override
  public String stepName() {
    return name;
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    return key == Attr.RUN_STYLE ? Attr.RunStyle.ASYNC : super.scanUnsafe(key);
  }
}
