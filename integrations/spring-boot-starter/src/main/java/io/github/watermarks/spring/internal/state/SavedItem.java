package io.github.watermarks.spring.internal.state;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One file of the state directory.
 *
 * @param name the file's name, less the extension
 * @param restore throws if it cannot read the file, and then changes nothing
 */
public record SavedItem(String name, Kind kind, Supplier<byte[]> save, Consumer<byte[]> restore) {

  public enum Kind {
    /** Restoring adds to what there is, so those of another process can come later. */
    FIGURES,
    /** The same, and saved whenever an alert changes. */
    ALERTS,
    /** Restoring replaces what there is, so that is only done at the start. */
    BEAN
  }

  public SavedItem(String name, Supplier<byte[]> save, Consumer<byte[]> restore) {
    this(name, Kind.FIGURES, save, restore);
  }
}
