package io.github.watermarks.spring.internal.series;

import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The name and tags of a series. It is looked up several times a request, so it keeps its hash. */
public final class SeriesId implements Comparable<SeriesId> {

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

  public static SeriesId of(String name, Map<String, String> tags) {
    List<String> parts = new ArrayList<>(List.of(name));
    new TreeMap<>(tags).forEach((key, value) -> Collections.addAll(parts, key, value));
    return new SeriesId(parts);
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

  /** The value of this tag, or else of one that stands for the same. */
  public @Nullable String tag(String key) {
    String alike = null;
    for (int i = 1; i < parts.length; i += 2) {
      if (parts[i].equals(key)) {
        return parts[i + 1];
      }
      alike = alike == null && Conventions.standsFor(key, parts[i]) ? parts[i + 1] : alike;
    }
    return alike;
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
