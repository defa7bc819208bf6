package io.github.watermarks.kafka.internal.alarm;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmReplica;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.store.Description;
import io.github.watermarks.kafka.internal.task.RecordTime;
import io.github.watermarks.kafka.internal.task.Serializers;
import io.github.watermarks.kafka.internal.task.Settings;
import java.time.Duration;

/** Makes the replica of a task. */
public record AlarmFormat<K, V, R>(
    WindowStatistic<? super V, ? extends R> statistic,
    Alarm<? super R> alarm,
    Serializers<K, V> serializers,
    Settings settings) {

  AlarmReplica<V, R> newReplica() {
    return AlarmReplica.<V, R>of(
        statistic,
        alarm,
        Duration.ofMillis(settings.idleMillis()),
        value -> RecordTime.current(),
        serializers::valueBytes,
        serializers::value,
        settings.codecArray());
  }

  Description description() {
    return new Description(
        Description.Kind.ALARMS,
        () -> newReplica().key(0).snapshot(),
        saved -> newReplica().key(0).restore(saved));
  }
}
