package io.github.watermarks.spring.internal.support;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.zip.CRC32C;

/** A format of the starter: a mark, a version, the contents and a CRC-32C of all three. */
public enum Frame {
  STATE_FILE("RWST", 1),
  SERIES_FILE("RWSE", 1),
  IN_FLIGHT_FILE("RWIF", 1),
  REQUESTS_FILE("RWRQ", 1),
  HISTORY_FILE("RWHI", 2),
  OBJECTIVES_FILE("RWOB", 1),
  ALERTS_FILE("RWAL", 1),
  NOTICES_FILE("RWNO", 1),
  PEER_REPLY("RWPR", 2);

  private static final int HEADER = 4 + Short.BYTES;

  /** Far above any real figure, and low enough that no fleet's sum overflows. */
  private static final long LARGEST_FIGURE = 1L << 44;

  /** Writes some contents. */
  @FunctionalInterface
  public interface Writer {
    void write(DataOutputStream out) throws IOException;
  }

  /** Writes one item of a list. */
  @FunctionalInterface
  public interface ItemWriter<T> {
    void write(T item, DataOutputStream out) throws IOException;
  }

  private final String mark;
  private final int version;

  Frame(String mark, int version) {
    this.mark = mark;
    this.version = version;
  }

  public byte[] write(Writer contents) {
    byte[] bytes =
        toBytes(
            out -> {
              out.writeBytes(mark);
              out.writeShort(version);
              contents.write(out);
              out.writeInt(0);
            });
    return ByteBuffer.wrap(bytes).putInt(bytes.length - Integer.BYTES, checksum(bytes)).array();
  }

  /** Throws an {@link IllegalArgumentException} that says what is wrong, and quotes nothing. */
  public <T> T read(byte[] bytes, Function<ByteBuffer, T> contents) {
    if (bytes.length < HEADER + Integer.BYTES || !mark.equals(new String(bytes, 0, 4, US_ASCII))) {
      throw new IllegalArgumentException("it does not start with " + mark);
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (in.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
      throw new IllegalArgumentException("it is damaged or cut short");
    }
    int found = versionOf(bytes);
    if (found > version || found < (this == PEER_REPLY ? version : 1)) {
      throw new IllegalArgumentException(
          "it is of format version " + found + ", and this release reads " + version);
    }
    return readAll(in.position(HEADER).limit(bytes.length - Integer.BYTES), contents);
  }

  /** For bytes that {@link #read} has found to be sound. */
  public static int versionOf(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getShort(4);
  }

  public static byte[] toBytes(Writer contents) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      contents.write(out);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  public static <T> T fromBytes(byte[] bytes, Function<ByteBuffer, T> contents) {
    return readAll(ByteBuffer.wrap(bytes), contents);
  }

  public static void writeBlock(DataOutputStream out, byte[] block) throws IOException {
    out.writeInt(block.length);
    out.write(block);
  }

  public static byte[] readBlock(ByteBuffer in) {
    byte[] block = new byte[readCount(in)];
    in.get(block);
    return block;
  }

  public static <T> void writeEach(DataOutputStream out, Collection<T> items, ItemWriter<T> writer)
      throws IOException {
    out.writeInt(items.size());
    for (T item : items) {
      writer.write(item, out);
    }
  }

  public static <T> List<T> readEach(ByteBuffer in, Function<ByteBuffer, T> reader) {
    List<T> items = new ArrayList<>();
    for (int left = readCount(in); left > 0; left--) {
      items.add(reader.apply(in));
    }
    return items;
  }

  public static void writeTexts(DataOutputStream out, Collection<String> texts) throws IOException {
    writeEach(out, texts, (text, same) -> writeText(out, text));
  }

  public static List<String> readTexts(ByteBuffer in) {
    return readEach(in, Frame::readText);
  }

  public static void writeText(DataOutputStream out, String text) throws IOException {
    writeBlock(out, text.getBytes(UTF_8));
  }

  public static String readText(ByteBuffer in) {
    return new String(readBlock(in), UTF_8);
  }

  /** A count of things that each take at least a byte. */
  public static int readCount(ByteBuffer in) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return count;
  }

  public static void requireFigures(double... figures) {
    for (double figure : figures) {
      requireSound(figure >= 0 && figure <= LARGEST_FIGURE);
    }
  }

  public static void requireSound(boolean sound) {
    if (!sound) {
      throw new IllegalArgumentException("it has figures that no instance could have");
    }
  }

  private static <T> T readAll(ByteBuffer in, Function<ByteBuffer, T> contents) {
    try {
      T read = contents.apply(in);
      if (in.hasRemaining()) {
        throw new IllegalArgumentException("it goes on after its end");
      }
      return read;
    } catch (BufferUnderflowException end) {
      throw new IllegalArgumentException("it ends too soon", end);
    }
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}
