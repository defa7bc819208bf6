package io.github.watermarks.kafka.internal.window;

import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.task.Declaration;
import io.github.watermarks.kafka.internal.task.RunningTasks;
import io.github.watermarks.kafka.internal.task.Serializers;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;

/** What all tasks of one processor of windows share. */
public final class WindowSupplier<K, V, R> implements FixedKeyProcessorSupplier<K, V, R> {

  final Declaration<K, V> declaration;
  final Output<V, R> output;
  final RunningTasks<TaskWindows<K, V, R>> tasks = new RunningTasks<>();
  private final WindowStatistic<? super V, ? extends R> statistic;

  public WindowSupplier(
      Declaration<K, V> declaration,
      WindowStatistic<? super V, ? extends R> statistic,
      Output<V, R> output) {
    this.declaration = declaration;
    this.statistic = statistic;
    this.output = output;
    // Refuses a time window now, and not when a task starts.
    format(declaration.serializers()).emptyWindow();
  }

  @Override
  public FixedKeyProcessor<K, V, R> get() {
    return new WindowProcessor<>(this);
  }

  @Override
  public Set<StoreBuilder<?>> stores() {
    return declaration.stores();
  }

  public Optional<R> query(KafkaStreams streams, K key) {
    ReadOnlyKeyValueStore<Bytes, byte[]> store =
        streams.store(
            StoreQueryParameters.fromNameAndType(
                declaration.storeName(), QueryableStoreTypes.<Bytes, byte[]>keyValueStore()));
    return format(declaration.serializers()).query(store, key);
  }

  WindowFormat<K, V, R> format(Serializers<K, V> serializers) {
    return new WindowFormat<>(statistic, serializers, declaration.settings());
  }
}
