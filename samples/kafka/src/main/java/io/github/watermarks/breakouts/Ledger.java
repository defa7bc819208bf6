package io.github.watermarks.breakouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The results of each topic and symbol, in order. */
final class Ledger {

  private final Map<String, List<Long>> results = new HashMap<>();
  private int size;

  void add(String topic, String symbol, long value) {
    results.computeIfAbsent(symbol + " in " + topic, key -> new ArrayList<>()).add(value);
    size++;
  }

  int size() {
    return size;
  }

  /** The symbols and topics in which a result is wrong, lost, repeated or out of order. */
  List<String> differencesFrom(Ledger other) {
    return Stream.concat(results.keySet().stream(), other.results.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(results.get(key), other.results.get(key)))
        .toList();
  }

  /** The symbols for which this topic lacks some result of the other. */
  List<String> missing(Ledger other, String topic) {
    return other.results.entrySet().stream()
        .filter(
            each ->
                each.getKey().endsWith(topic)
                    && !results.getOrDefault(each.getKey(), List.of()).containsAll(each.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
