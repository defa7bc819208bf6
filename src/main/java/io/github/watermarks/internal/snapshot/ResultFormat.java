package io.github.watermarks.internal.snapshot;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.MinMax;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Saves a result that cannot be worked out again, such as the value of an event that still waits.
 */
public final class ResultFormat {
  private static final int DEEPEST = 8;

  // What it starts with.
  private static final int OBJECT = 0;
  private static final int LIST = 1;
  private static final int MAP = 2;
  private static final int MIN_MAX = 3;

  private ResultFormat() {}

  public static boolean canWrite(SnapshotWriter out, Object result) {
    return canWrite(out, result, 0);
  }

  public static void write(SnapshotWriter out, Object result) {
    if (out.hasCodecFor(result)) {
      out.whole(OBJECT);
      out.object(result);
    } else {
      List<?> parts = requireNonNull(partsOf(result));
      out.whole(result instanceof List ? LIST : result instanceof Map ? MAP : MIN_MAX);
      parts.forEach(
          part -> {
            out.flag(true);
            write(out, part);
          });
      out.flag(false);
    }
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // it is what the caller wrote
  public static <R> R read(SnapshotReader in) {
    return (R) read(in, 0);
  }

  private static boolean canWrite(SnapshotWriter out, @Nullable Object result, int depth) {
    if (result == null || out.hasCodecFor(result)) {
      return result != null;
    }
    List<?> parts = partsOf(result);
    return parts != null
        && depth < DEEPEST
        && parts.stream().allMatch(part -> canWrite(out, part, depth + 1));
  }

  /**
   * Only for the kinds of list and map that this library makes, since others could not be made
   * again.
   */
  private static @Nullable List<?> partsOf(Object result) {
    if (result instanceof MinMax<?> pair) {
      return List.of(pair.min(), pair.max());
    }
    if (!result
        .getClass()
        .getName()
        .matches("java.util.(Immutable)?Collections\\$.*|io.github.watermarks.internal.*")) {
      return null;
    }
    if (result instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
          .toList();
    }
    return result instanceof List<?> list ? list : null;
  }

  private static Object read(SnapshotReader in, int depth) {
    long kind = in.whole(OBJECT, depth < DEEPEST ? MIN_MAX : OBJECT);
    if (kind == OBJECT) {
      return in.object();
    }
    List<Object> parts = new ArrayList<>();
    while (in.flag()) {
      parts.add(read(in, depth + 1));
    }
    if (kind == LIST) {
      return List.copyOf(parts);
    }
    in.require(kind == MAP ? parts.size() % 2 == 0 : parts.size() == 2, "pairs");
    if (kind == MIN_MAX) {
      return new MinMax<>(parts.get(0), parts.get(1));
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < parts.size(); i += 2) {
      map.put(parts.get(i), parts.get(i + 1));
    }
    return Collections.unmodifiableMap(map);
  }
}
