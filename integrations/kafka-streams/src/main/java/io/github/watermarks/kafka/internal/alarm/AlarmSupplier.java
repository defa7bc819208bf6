package io.github.watermarks.kafka.internal.alarm;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.task.Declaration;
import io.github.watermarks.kafka.internal.task.RunningTasks;
import io.github.watermarks.kafka.internal.task.Serializers;
import java.util.Set;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.StoreBuilder;

/** What all tasks of one processor of alarms share. */
public final class AlarmSupplier<K, V, R> implements ProcessorSupplier<K, V, K, AlarmEvent<R>> {

  final Declaration<K, V> declaration;
  final RunningTasks<AlarmProcessor.Task<K, V, R>> tasks = new RunningTasks<>();
  private final WindowStatistic<? super V, ? extends R> statistic;
  private final Alarm<? super R> alarm;

  public AlarmSupplier(
      Declaration<K, V> declaration,
      WindowStatistic<? super V, ? extends R> statistic,
      Alarm<? super R> alarm) {
    this.declaration = declaration;
    this.statistic = statistic;
    this.alarm = alarm;
    // Refuses a time window now, and not when a task starts.
    format(declaration.serializers()).newReplica();
  }

  @Override
  public Processor<K, V, K, AlarmEvent<R>> get() {
    return new AlarmProcessor<>(this);
  }

  @Override
  public Set<StoreBuilder<?>> stores() {
    return declaration.stores();
  }

  AlarmFormat<K, V, R> format(Serializers<K, V> serializers) {
    return new AlarmFormat<>(statistic, alarm, serializers, declaration.settings());
  }
}
