package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.internal.task.Checks.notNull;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.Codec;
import io.github.watermarks.kafka.internal.task.Checks;
import io.github.watermarks.kafka.internal.task.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;

/**
 * How {@link KafkaWatermarks} keeps its windows. It is immutable, and may differ between deploys.
 *
 * @since 0.2.0
 */
@CheckReturnValue
public final class StateOptions {

  private static final StateOptions DEFAULTS =
      new StateOptions(
          new Settings(
              Long.MAX_VALUE,
              10_000,
              32L << 20,
              Stores::persistentKeyValueStore,
              List.of(),
              false));

  final Settings settings;

  private StateOptions(Settings settings) {
    this.settings = settings;
  }

  /**
   * Keeps every key for ever, in RocksDB, with a cache of 10,000 keys and 32 MiB for each task.
   *
   * @return the default options
   */
  public static StateOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Forgets a key, and deletes all of its entries, once its task's stream time has moved on this
   * far since the last record that one of its windows took. A timestamp from the future does not
   * move that time. For an alarm, this is {@link io.github.watermarks.KeyedAlarm#retiringAfter}.
   *
   * @param idle at least a millisecond
   * @return options that differ from these in that alone
   * @throws IllegalArgumentException if {@code idle} is out of range
   */
  public StateOptions idle(Duration idle) {
    long millis = TimeUnit.MILLISECONDS.convert(notNull(idle, "idle"));
    Checks.require(millis > 0, "idle", "at least a millisecond", idle);
    return new StateOptions(
        new Settings(
            millis,
            settings.cachedKeys(),
            settings.cachedBytes(),
            settings.stores(),
            settings.codecs(),
            settings.tombstonesDelete()));
  }

  /**
   * Makes a record with a null value delete its key's window, where it would otherwise be skipped.
   * {@code perKey} then forwards it, so that a table downstream deletes the key too. An alarm that
   * was firing clears.
   *
   * @return options that differ from these in that alone
   * @since 0.3.0
   */
  public StateOptions deleteOnTombstone() {
    return new StateOptions(
        new Settings(
            settings.idleMillis(),
            settings.cachedKeys(),
            settings.cachedBytes(),
            settings.stores(),
            settings.codecs(),
            true));
  }

  /**
   * Bounds the windows that each task keeps on the heap. The one used last always stays.
   *
   * @param maxKeys how many; positive
   * @param maxBytes their size in the store, taken together; positive
   * @return options that differ from these in that alone
   * @throws IllegalArgumentException if {@code maxKeys} or {@code maxBytes} is not positive
   */
  public StateOptions cache(int maxKeys, long maxBytes) {
    Checks.require(maxKeys > 0, "maxKeys", "positive", maxKeys);
    Checks.require(maxBytes > 0, "maxBytes", "positive", maxBytes);
    return new StateOptions(
        new Settings(
            settings.idleMillis(),
            maxKeys,
            maxBytes,
            settings.stores(),
            settings.codecs(),
            settings.tombstonesDelete()));
  }

  /**
   * Picks the kind of store, as with {@code Stores::inMemoryKeyValueStore}.
   *
   * @param supplier makes a plain store of the given name, which never drops an entry by itself
   * @return options that differ from these in that alone
   */
  public StateOptions store(Function<String, KeyValueBytesStoreSupplier> supplier) {
    return new StateOptions(
        new Settings(
            settings.idleMillis(),
            settings.cachedKeys(),
            settings.cachedBytes(),
            notNull(supplier, "supplier"),
            settings.codecs(),
            settings.tombstonesDelete()));
  }

  /**
   * Gives the codecs for what a {@code movingReduce} maps its values to, unless that has a built-in
   * one. A store knows them by position, so later deploys may only add to the end.
   *
   * @param codecs the codecs
   * @return options that differ from these in that alone
   */
  public StateOptions codecs(Codec<?>... codecs) {
    List<Codec<?>> given =
        Arrays.stream(notNull(codecs, "codecs"))
            .<Codec<?>>map(codec -> notNull(codec, "codec"))
            .toList();
    return new StateOptions(
        new Settings(
            settings.idleMillis(),
            settings.cachedKeys(),
            settings.cachedBytes(),
            settings.stores(),
            given,
            settings.tombstonesDelete()));
  }
}
