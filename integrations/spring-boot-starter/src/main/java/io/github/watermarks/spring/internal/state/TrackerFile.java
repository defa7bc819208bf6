package io.github.watermarks.spring.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.watermarks.Codec;
import io.github.watermarks.Restorable;
import io.github.watermarks.spring.internal.support.Frame;
import java.util.Map;
import org.springframework.util.DigestUtils;

/**
 * The file of a tracker. A snapshot knows its codecs only by position, so the file lists their
 * names, and a deploy may add, remove or reorder codecs.
 */
public final class TrackerFile {
  private static final int LONGEST_NAME = 64;

  private final Restorable tracker;
  private final Map<String, Codec<?>> codecs;

  private TrackerFile(Restorable tracker, Map<String, Codec<?>> codecs) {
    this.tracker = tracker;
    this.codecs = codecs;
  }

  /** Fills a tracker from its file. */
  public static void restore(Restorable tracker, Map<String, Codec<?>> codecs, byte[] file) {
    new TrackerFile(tracker, codecs).restore(file);
  }

  /** Any name gives a plain file name, and the hash keeps apart those that would look the same. */
  static SavedItem ofBean(String beanName, Restorable tracker, Map<String, Codec<?>> codecs) {
    String plain = beanName.replaceAll("[^A-Za-z0-9]", "_");
    String hash = DigestUtils.md5DigestAsHex(beanName.getBytes(UTF_8)).substring(0, 12);
    TrackerFile file = new TrackerFile(tracker, codecs);
    return new SavedItem(
        "bean-" + plain.substring(0, Math.min(plain.length(), LONGEST_NAME)) + "-" + hash,
        SavedItem.Kind.BEAN,
        file::toBytes,
        file::restore);
  }

  private byte[] toBytes() {
    byte[] snapshot = tracker.snapshot(codecs.values().toArray(new Codec<?>[0]));
    return Frame.STATE_FILE.write(
        out -> {
          Frame.writeTexts(out, codecs.keySet());
          Frame.writeBlock(out, snapshot);
        });
  }

  private void restore(byte[] file) {
    var saved =
        Frame.STATE_FILE.read(file, in -> Map.entry(Frame.readTexts(in), Frame.readBlock(in)));
    tracker.restore(
        saved.getValue(), saved.getKey().stream().map(this::codecNamed).toArray(Codec<?>[]::new));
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
