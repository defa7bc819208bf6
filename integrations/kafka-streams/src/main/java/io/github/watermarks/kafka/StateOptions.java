package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Checks.notNull;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.Codec;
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
          Long.MAX_VALUE, 10_000, 32L << 20, Stores::persistentKeyValueStore, List.of(), false);

  final long idleMillis;
  final int cachedKeys;
  final long cachedBytes;
  final Function<String, KeyValueBytesStoreSupplier> stores;
  final List<Codec<?>> codecs;
  final boolean tombstonesDelete;

  private StateOptions(
      long idleMillis,
      int cachedKeys,
      long cachedBytes,
      Function<String, KeyValueBytesStoreSupplier> stores,
      List<Codec<?>> codecs,
      boolean tombstonesDelete) {
    this.tombstonesDelete = tombstonesDelete;
    this.idleMillis = idleMillis;
    this.cachedKeys = cachedKeys;
    this.cachedBytes = cachedBytes;
    this.stores = stores;
    this.codecs = codecs;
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
   * far since its last record.
   *
   * <p>One record with a timestamp far in the future moves stream time there. All other keys of its
   * task are then idle, and none becomes idle again until real timestamps catch up. That is logged
   * as a warning; reject such records in a {@code TimestampExtractor}.
   *
   * @param idle at least a millisecond
   * @return options that differ from these in that alone
   * @throws IllegalArgumentException if {@code idle} is out of range
   */
  public StateOptions idle(Duration idle) {
    long millis = TimeUnit.MILLISECONDS.convert(notNull(idle, "idle"));
    Checks.require(millis > 0, "idle", "at least a millisecond", idle);
    return new StateOptions(millis, cachedKeys, cachedBytes, stores, codecs, tombstonesDelete);
  }

  /**
   * Makes a record with a null value delete its key's window, where it would otherwise be skipped.
   * {@code perKey} then forwards it, so that a table downstream deletes the key too.
   *
   * @return options that differ from these in that alone
   * @since 0.3.0
   */
  public StateOptions deleteOnTombstone() {
    return new StateOptions(idleMillis, cachedKeys, cachedBytes, stores, codecs, true);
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
    return new StateOptions(idleMillis, maxKeys, maxBytes, stores, codecs, tombstonesDelete);
  }

  /**
   * Picks the kind of store, as with {@code Stores::inMemoryKeyValueStore}.
   *
   * @param supplier makes a plain store of the given name, which never drops an entry by itself
   * @return options that differ from these in that alone
   */
  public StateOptions store(Function<String, KeyValueBytesStoreSupplier> supplier) {
    return new StateOptions(
        idleMillis,
        cachedKeys,
        cachedBytes,
        notNull(supplier, "supplier"),
        codecs,
        tombstonesDelete);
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
    return new StateOptions(idleMillis, cachedKeys, cachedBytes, stores, given, tombstonesDelete);
  }
}
