package io.github.watermarks.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.watermarks.Codec;
import io.github.watermarks.Restorable;
import java.util.Map;
import org.springframework.util.DigestUtils;

/**
 * A tracker that has a file in the state directory.
 *
 * @param name its file's name, less the extension
 * @param codecs by their names. A snapshot knows them only by position, so the file lists the
 *     names, and a deploy may add, remove or reorder codecs.
 */
record SavedItem(
    String name, Restorable tracker, Map<String, Codec<?>> codecs, Runnable afterRestore) {

  private static final int LONGEST_NAME = 64;

  /** Any name gives a plain file name, and the hash keeps apart those that would look the same. */
  static SavedItem ofBean(String beanName, Restorable tracker, Map<String, Codec<?>> codecs) {
    String plain = beanName.replaceAll("[^A-Za-z0-9]", "_");
    String hash = DigestUtils.md5DigestAsHex(beanName.getBytes(UTF_8)).substring(0, 12);
    return new SavedItem(
        "bean-" + plain.substring(0, Math.min(plain.length(), LONGEST_NAME)) + "-" + hash,
        tracker,
        codecs,
        () -> {});
  }

  byte[] toBytes() {
    byte[] snapshot = tracker.snapshot(codecs.values().toArray(new Codec<?>[0]));
    return Frame.STATE_FILE.write(
        out -> {
          Frame.writeTexts(out, codecs.keySet());
          Frame.writeBlock(out, snapshot);
        });
  }

  void restore(byte[] file) {
    var saved =
        Frame.STATE_FILE.read(file, in -> Map.entry(Frame.readTexts(in), Frame.readBlock(in)));
    tracker.restore(
        saved.getValue(), saved.getKey().stream().map(this::codecNamed).toArray(Codec<?>[]::new));
    afterRestore.run();
  }

  /** A codec that has gone only matters if the snapshot used it. */
  private Codec<?> codecNamed(String codec) {
    return codecs.getOrDefault(
        codec,
        Codec.of(
            Void.class,
            nothing -> new byte[0],
            bytes -> {
              throw new IllegalArgumentException("there is no longer a Codec bean named " + codec);
            }));
  }
}
