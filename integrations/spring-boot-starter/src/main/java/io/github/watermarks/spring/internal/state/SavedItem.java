package io.github.watermarks.spring.internal.state;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One file of the state directory.
 *
 * @param name the file's name, less the extension
 * @param restore throws if it cannot read the file
 */
public record SavedItem(String name, Supplier<byte[]> save, Consumer<byte[]> restore) {
  /** The same, with a further step after a restore. */
  public SavedItem afterRestore(Runnable step) {
    return new SavedItem(name, save, restore.andThen(unused -> step.run()));
  }
}
