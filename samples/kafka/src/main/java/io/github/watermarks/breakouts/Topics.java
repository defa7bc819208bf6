package io.github.watermarks.breakouts;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;

/** The topics of one run. They all start with its application id, as the changelogs do. */
record Topics(String application) {

  private static final int PARTITIONS = 4;

  String prices() {
    return application + "-prices";
  }

  String breakouts() {
    return application + "-breakouts";
  }

  String sums() {
    return application + "-sums";
  }

  String alarms() {
    return application + "-alarms";
  }

  void create(Admin admin) {
    List<NewTopic> topics =
        Stream.of(prices(), breakouts(), sums(), alarms())
            .map(name -> new NewTopic(name, Optional.of(PARTITIONS), Optional.empty()))
            .toList();
    admin.createTopics(topics).all().toCompletionStage().toCompletableFuture().join();
  }

  void delete(Admin admin) {
    Set<String> all = admin.listTopics().names().toCompletionStage().toCompletableFuture().join();
    List<String> own = all.stream().filter(name -> name.startsWith(application + "-")).toList();
    admin.deleteTopics(own).all().toCompletionStage().toCompletableFuture().join();
  }
}
