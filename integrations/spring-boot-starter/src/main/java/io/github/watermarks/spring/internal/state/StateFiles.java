package io.github.watermarks.spring.internal.state;

import io.github.watermarks.spring.internal.support.LogText;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Moves the items between the heap and one directory. It is not thread-safe.
 *
 * <p>Only the process that holds the directory's lock writes the items' files. Another starts with
 * empty figures, and adds those of the files when it gets the lock, so that each request is in one
 * process at a time. If it stops before that, it leaves its figures in files of their own, which
 * the holder adds.
 */
final class StateFiles {

  private static final Log LOG = LogFactory.getLog(StateFiles.class);

  /** Between an item's name and the id of the process that left it. */
  private static final String LEFT_BY = ".left-";

  private final StateDirectory directory;
  private final List<SavedItem> items;
  private final List<Migration> migrations;

  /**
   * The files that could not be restored, and have to be set aside before their items are saved.
   */
  private final Set<String> refused = new HashSet<>();

  /** Those whose last save failed, so that a full disk is logged once and not at each save. */
  private final Set<String> failing = new HashSet<>();

  /** For an item, the other files that it has taken in. They go once it has been saved. */
  private final Map<String, Set<String>> absorbed = new HashMap<>();

  private boolean hasTakenOver;

  StateFiles(StateDirectory directory, List<SavedItem> items, List<Migration> migrations) {
    this.directory = directory;
    this.items = items;
    this.migrations = migrations;
  }

  List<SavedItem> items() {
    return items;
  }

  void restoreBeans() {
    items.stream()
        .filter(item -> item.kind() == SavedItem.Kind.BEAN)
        .forEach(item -> restore(item.name(), item.restore()));
  }

  /**
   * Returns whether this process may write. What was set aside before {@code expired} is deleted.
   */
  boolean takeOver(Instant expired) throws IOException {
    if (!directory.tryLock()) {
      return false;
    }
    if (!hasTakenOver) {
      List<String> names = directory.names(".state");
      hasTakenOver = true;
      figures().forEach(item -> restore(item.name(), item.restore()));
      for (String name : names) {
        migrate(name);
      }
      for (String name : List.copyOf(refused)) {
        attempt(name, () -> setAsideIfRefused(name));
      }
      try {
        directory.tidyUp(this::isOwn, expired);
      } catch (IOException failure) {
        LOG.warn("Could not tidy the state directory up: " + LogText.of(failure));
      }
    }
    return true;
  }

  void save(SavedItem item) {
    attempt(
        item.name(),
        () -> {
          Set<String> others = absorbed.computeIfAbsent(item.name(), name -> new HashSet<>());
          for (String name :
              item.kind() == SavedItem.Kind.BEAN ? List.<String>of() : directory.names(".state")) {
            if (name.startsWith(item.name() + LEFT_BY) && others.add(name)) {
              restore(name, item.restore());
            }
          }
          setAsideIfRefused(item.name());
          directory.write(item.name(), item.save().get());
          for (String name : others) {
            setAsideIfRefused(name);
            directory.delete(name);
          }
          others.clear();
        });
  }

  /** For a process that stops while another holds the lock. */
  void leave() {
    String id = LEFT_BY + UUID.randomUUID();
    figures()
        .forEach(
            item ->
                attempt(
                    item.name() + id, () -> directory.write(item.name() + id, item.save().get())));
  }

  private Stream<SavedItem> figures() {
    return items.stream().filter(item -> item.kind() != SavedItem.Kind.BEAN);
  }

  /**
   * A file that is older than its successor has been read before, and a crash kept it from being
   * deleted.
   */
  private void migrate(String name) throws IOException {
    for (Migration migration : migrations) {
      Matcher parts = migration.names().matcher(name);
      if (parts.matches()) {
        absorbed.computeIfAbsent(migration.successor(), same -> new HashSet<>()).add(name);
        if (!directory.isOlder(name, migration.successor())) {
          restore(name, file -> migration.reader().accept(parts, file));
        }
      }
    }
  }

  private boolean isOwn(String name) {
    return figures()
            .anyMatch(item -> name.equals(item.name()) || name.startsWith(item.name() + LEFT_BY))
        || migrations.stream().anyMatch(migration -> migration.names().matcher(name).matches());
  }

  private void restore(String name, Consumer<byte[]> reader) {
    try {
      directory.read(name).ifPresent(reader);
    } catch (IOException | RuntimeException refusal) {
      LOG.warn(
          "Could not restore "
              + directory.fileOf(name)
              + ", so it starts empty: "
              + LogText.of(refusal));
      refused.add(name);
    }
  }

  private void setAsideIfRefused(String name) throws IOException {
    if (refused.contains(name) && Files.exists(directory.fileOf(name))) {
      LOG.warn("Set " + directory.fileOf(name) + " aside as " + directory.setAside(name));
    }
    refused.remove(name);
  }

  private interface Step {
    void run() throws IOException;
  }

  private void attempt(String name, Step step) {
    try {
      step.run();
      failing.remove(name);
    } catch (IOException | RuntimeException | OutOfMemoryError failure) {
      if (failing.add(name)) {
        LOG.error(
            "Could not save "
                + directory.fileOf(name)
                + ", which stays as it was: "
                + LogText.of(failure));
      }
    }
  }
}
