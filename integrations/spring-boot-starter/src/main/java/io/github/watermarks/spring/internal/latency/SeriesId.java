package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.Codec;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The name and tags of a series. It is looked up several times a request, so it keeps its hash. */
public final class SeriesId implements Comparable<SeriesId> {

  /** State files hold these bytes, so they must not change. */
  public static final Map<String, Codec<?>> CODECS =
      Map.of(
          "series",
          Codec.of(
              SeriesId.class,
              id -> Frame.toBytes(id::write),
              bytes -> Frame.fromBytes(bytes, SeriesId::read)));

  /** The name, and then each tag's key and value, in the order of the keys. */
  private final String[] parts;

  private final int hash;

  public SeriesId(List<String> parts) {
    this.parts = parts.toArray(new String[0]);
    this.hash = Arrays.hashCode(this.parts);
  }

  public static SeriesId overflowOf(String name) {
    return new SeriesId(List.of(name, "overflow", "true"));
  }

  public static SeriesId read(ByteBuffer in) {
    List<String> parts = Frame.readTexts(in);
    if (parts.size() % 2 == 0) {
      throw new IllegalArgumentException("a series has a tag with no value");
    }
    return new SeriesId(parts);
  }

  public void write(DataOutputStream out) throws IOException {
    Frame.writeTexts(out, List.of(parts));
  }

  public String name() {
    return parts[0];
  }

  public Map<String, String> tags() {
    Map<String, String> tags = new LinkedHashMap<>();
    for (int i = 1; i < parts.length; i += 2) {
      tags.put(parts[i], parts[i + 1]);
    }
    return Collections.unmodifiableMap(tags);
  }

  @Nullable String tag(String key) {
    for (int i = 1; i < parts.length; i += 2) {
      if (parts[i].equals(key)) {
        return parts[i + 1];
      }
    }
    return null;
  }

  @Override
  public int compareTo(SeriesId other) {
    return Arrays.compare(parts, other.parts);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof SeriesId other && Arrays.equals(parts, other.parts);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return name() + tags();
  }
}
