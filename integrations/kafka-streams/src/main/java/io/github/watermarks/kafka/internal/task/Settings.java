package io.github.watermarks.kafka.internal.task;

import io.github.watermarks.Codec;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;

/**
 * What a {@code StateOptions} stands for.
 *
 * @param idleMillis {@code Long.MAX_VALUE} for never
 */
public record Settings(
    long idleMillis,
    int cachedKeys,
    long cachedBytes,
    Function<String, KeyValueBytesStoreSupplier> stores,
    List<Codec<?>> codecs,
    boolean tombstonesDelete) {

  public Codec<?>[] codecArray() {
    return codecs.toArray(Codec<?>[]::new);
  }
}
