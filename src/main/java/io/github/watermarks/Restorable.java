package io.github.watermarks;

/**
 * A tracker or a {@link Resumable}, whose contents can be saved as bytes, and restored after a
 * restart.
 *
 * @since 0.3.0
 */
public interface Restorable {

  /**
   * Saves the contents, in a format that every later release reads. See {@link Tracker#snapshot}.
   *
   * @param codecs for the types of key, element or reduced value that have no {@linkplain Codec
   *     built-in one}
   * @return the snapshot
   * @throws IllegalArgumentException if a type has no codec
   */
  byte[] snapshot(Codec<?>... codecs);

  /**
   * Replaces the contents with those of a snapshot. See {@link Tracker#restore}.
   *
   * @param snapshot that of the same kind of object, with the same statistic and window
   * @param codecs those that it was taken with, in the same order
   * @throws IllegalArgumentException if it cannot be restored; the contents stay as they were
   */
  void restore(byte[] snapshot, Codec<?>... codecs);
}
