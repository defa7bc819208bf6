package io.github.watermarks.breakouts;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.KafkaWatermarks;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;

/** The application: one instance of the topology. This is the class to copy. */
public final class Breakouts {

  static final Window<Object> LAST_50 = Window.count(50).minCount(50);

  /** On the range of a symbol's prices over the last minute, in cents. */
  static final Alarm<Number> RESTLESS = Alarm.above(45, 25).firingAfter(Duration.ofSeconds(12));

  private Breakouts() {}

  /**
   * Takes the brokers, the application's id, this instance's name, its state folder and any more
   * settings.
   */
  public static void main(String[] args) throws IOException {
    run(topology(new Topics(args[1]), args[2]), args);
  }

  static void run(Topology topology, String[] args) throws IOException {
    Properties settings = new Properties();
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, args[0]);
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, args[1]);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, args[3]);
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    // Short, so that the other instance soon takes over from one that dies.
    settings.put(StreamsConfig.consumerPrefix("session.timeout.ms"), 6000);
    settings.put(StreamsConfig.consumerPrefix("heartbeat.interval.ms"), 500);
    // The state is small, so a new instance gets its share at once, not after ten minutes' warm-up.
    settings.put(StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG, Long.MAX_VALUE);

    settings.load(new StringReader(String.join("\n", List.of(args).subList(4, args.length))));

    try (KafkaStreams streams = new KafkaStreams(topology, settings)) {
      streams.start();
      // The input ends when the process that started this one does.
      System.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  /** Each result says which instance gave it, as in {@code "A 10250"}. */
  private static Topology topology(Topics topics, String instance) {
    StreamsBuilder builder = new StreamsBuilder();
    KStream<String, Long> prices =
        builder.stream(topics.prices(), Consumed.with(Serdes.String(), Serdes.Long()));

    KStream<String, Long> breakouts =
        prices.processValues(
            KafkaWatermarks.newHigh(
                "highs", LAST_50, Long::compare, Serdes.String(), Serdes.Long()));
    KStream<String, Summary> summaries =
        prices.processValues(
            KafkaWatermarks.perKey(
                "summaries", Watermarks.movingSummary(LAST_50), Serdes.String(), Serdes.Long()));

    WindowStatistic<Long, Double> range =
        Watermarks.<Long>movingSummary(KafkaWatermarks.recordTime(Duration.ofMinutes(1)))
            .map(Summary::range);
    KStream<String, AlarmEvent<Double>> alarms =
        prices.process(
            KafkaWatermarks.alarm("restless", range, RESTLESS, Serdes.String(), Serdes.Long()));

    Produced<String, String> asText = Produced.with(Serdes.String(), Serdes.String());
    breakouts.mapValues(price -> instance + " " + price).to(topics.breakouts(), asText);
    summaries.mapValues(summary -> instance + " " + (long) summary.sum()).to(topics.sums(), asText);
    alarms.mapValues(event -> instance + " " + signedTime(event)).to(topics.alarms(), asText);
    return builder.build();
  }

  /** When it fired in milliseconds, or when it cleared with a minus. */
  static long signedTime(AlarmEvent<?> event) {
    return (event.firing() ? 1 : -1) * event.at().toEpochMilli();
  }
}
