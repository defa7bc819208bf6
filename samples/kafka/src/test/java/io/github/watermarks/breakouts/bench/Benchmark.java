package io.github.watermarks.breakouts.bench;

import static java.time.Duration.ofMillis;

import io.github.watermarks.Alarm;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.breakouts.LocalBroker;
import io.github.watermarks.kafka.KafkaWatermarks;
import io.github.watermarks.kafka.StateOptions;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.SlidingWindows;
import org.apache.kafka.streams.state.WindowStore;

/**
 * The sum of a sliding window of 16-byte records, beside {@code SlidingWindows}, on a real broker.
 */
public final class Benchmark {

  private static final int RECORDS = 500_000;

  private Benchmark() {}

  /** Takes the largest window at which to run {@code SlidingWindows}. */
  public static void main(String[] args) throws Exception {
    Path folder = Files.createTempDirectory("benchmark");

    try (LocalBroker broker = new LocalBroker(folder.resolve("broker"))) {
      Trial trial = new Trial(broker.address(), folder);
      trial.run(ours(1000, StateOptions.defaults()), 1, RECORDS, RECORDS); // warms the JIT
      trial.run(alarm(1000), 1, RECORDS, RECORDS);
      System.out.println(
          "| Processor | Records a window | µs a record | Changelog bytes a record |\n| --- | ---: | ---: | ---: |");
      print("none", 0, trial.run(records -> records, 1, RECORDS, RECORDS));
      for (int size : new int[] {100, 1000, 10_000}) {
        Trial.Cost cost = trial.run(ours(size, StateOptions.defaults()), 1, RECORDS, RECORDS);

        print("perKey", size, cost);
        print("alarm", size, trial.run(alarm(size), 1, RECORDS, RECORDS));
        print(
            "perKey, each record a cache miss",
            size,
            trial.run(
                ours(size, StateOptions.defaults().cache(1, 1)),
                2,
                2 * size + 2000,
                2 * size + 2000));
        if (size <= Integer.parseInt(args[0])) {
          print(
              "SlidingWindows",
              size,
              trial.run(theirs(size), 1, size + 200_000 / size, Math.max(200, 2_000_000 / size)));
        }
      }
      System.out.println("\n" + MassSilence.run(broker.address(), folder));
    } finally {
      Utils.delete(folder.toFile());
    }
    System.exit(0);
  }

  private static Function<KStream<String, byte[]>, KStream<?, ?>> ours(
      int size, StateOptions options) {
    return records ->
        records.processValues(
            KafkaWatermarks.perKey(
                Trial.STORE, summary(size), Serdes.String(), Serdes.ByteArray(), options));
  }

  /** It never fires. */
  private static Function<KStream<String, byte[]>, KStream<?, ?>> alarm(int size) {
    return records ->
        records.process(
            KafkaWatermarks.alarm(
                Trial.STORE,
                summary(size).map(Summary::mean),
                Alarm.above(2),
                Serdes.String(),
                Serdes.ByteArray()));
  }

  private static WindowStatistic<byte[], Summary> summary(int size) {
    Window<byte[]> window =
        Window.eventTime(
            ofMillis(size), record -> Instant.ofEpochMilli(ByteBuffer.wrap(record).getLong()));
    return Watermarks.movingSummary(window, Benchmark::price);
  }

  private static Function<KStream<String, byte[]>, KStream<?, ?>> theirs(int size) {
    return records ->
        records
            .groupByKey()
            .windowedBy(SlidingWindows.ofTimeDifferenceWithNoGrace(ofMillis(size - 1L)))
            .aggregate(
                () -> 0.0,
                (key, record, sum) -> sum + price(record),
                Materialized.<String, Double, WindowStore<Bytes, byte[]>>as(Trial.STORE)
                    .withValueSerde(Serdes.Double()))
            .toStream();
  }

  private static double price(byte[] record) {
    return ByteBuffer.wrap(record).getDouble(Long.BYTES);
  }

  private static void print(String name, int size, Trial.Cost cost) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %,d | %,.1f | %,.0f |%n",
        name,
        size,
        cost.micros(),
        cost.changelogBytes());
  }
}
