package io.github.watermarks.spring.internal.notify;

import io.github.watermarks.spring.internal.alert.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The changes that one receiver has not had yet, in order. It is thread-safe. */
final class Backlog {

  private static final int LIMIT = 100;

  private final List<Change> changes = new ArrayList<>();

  /**
   * Past the limit, the oldest alert that has come and gone goes as a pair. So firings and
   * clearings still alternate, and the last of each is kept. The first change stays, since it may
   * be on its way.
   */
  synchronized void add(Change change) {
    changes.add(change);
    for (int i = 1; changes.size() > LIMIT && i < changes.size(); i++) {
      int next = nextOfSameAlert(i);
      if (next >= 0) {
        changes.remove(next);
        changes.remove(i);
      }
    }
  }

  /** Those of an earlier process come before this one's. */
  synchronized void addEarlier(List<Change> earlier) {
    List<Change> own = read();
    changes.clear();
    Stream.concat(earlier.stream(), own.stream()).forEach(this::add);
  }

  synchronized List<Change> read() {
    return List.copyOf(changes);
  }

  synchronized void remove(List<Change> sent) {
    sent.forEach(changes::remove);
  }

  private int nextOfSameAlert(int place) {
    String id = changes.get(place).alert().id();
    return IntStream.range(place + 1, changes.size())
        .filter(i -> changes.get(i).alert().id().equals(id))
        .findFirst()
        .orElse(-1);
  }
}
