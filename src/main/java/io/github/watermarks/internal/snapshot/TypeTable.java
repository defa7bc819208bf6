package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.plan.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes or reads the objects of one role: the keys, or those of one statistic. Each names its type
 * by its place in this table, and the first of a type adds the name.
 */
final class TypeTable {

  private static final String ELEMENT = "element";
  private static final String DISTRIBUTION = "Distribution";

  private final Codecs available;
  private final List<String> givenNames;
  private final List<String> names = new ArrayList<>();
  private final List<ValueCodec<?>> codecs = new ArrayList<>();

  private final Set<Class<?>> classesRead = new HashSet<>();

  private TypeTable(Codecs available) {
    this.available = available;
    this.givenNames =
        IntStream.range(0, available.given().size()).mapToObj(i -> "codec" + i).toList();
  }

  static TypeTable ofKeys(Codecs codecs) {
    return new TypeTable(codecs.withElements(null));
  }

  static TypeTable ofTerm(Term<?> term, Codecs codecs) {
    return new TypeTable(term.has(Term.Trait.MAPS_ELEMENTS) ? codecs.withElements(null) : codecs);
  }

  Set<Class<?>> classesRead() {
    return classesRead;
  }

  /** An object of a built-in type is immutable, and one with no codec cannot be copied. */
  Object copy(Object value) {
    boolean builtIn = BuiltInCodecs.has(value.getClass()) || isDistribution(value);
    String name = builtIn ? null : nameFor(value);
    ValueCodec<?> codec = name == null ? null : codecNamed(name);
    try {
      return codec == null ? value : codec.decode(codec.encode(value));
    } catch (RuntimeException failure) {
      // The element has been stored by now. The next snapshot meets the same failure, and reports
      // it.
      return value;
    }
  }

  boolean hasCodecFor(Object value) {
    return nameFor(value) != null;
  }

  void write(Object value, ByteSink out) {
    String name = nameFor(value);
    if (name == null) {
      throw new IllegalArgumentException(
          "there is no codec for " + value.getClass().getName() + "; pass one made with Codec.of");
    }
    int index = names.indexOf(name);
    if (index < 0) {
      index = names.size();
      add(name);
      out.whole(index);
      out.text(name);
    } else {
      out.whole(index);
    }
    out.bytes(codecs.get(index).encode(value));
  }

  Object read(ByteSource in) {
    int index = (int) in.whole(0, names.size());
    if (index == names.size()) {
      String name = in.text();
      in.require(!names.contains(name), "a new type");
      add(name);
    }
    byte[] bytes = in.bytes();
    ValueCodec<?> codec = codecs.get(index);
    try {
      Object value = codec.decode(bytes);
      classesRead.add(value.getClass());
      return value;
    } catch (RuntimeException failure) {
      throw new Refusal(
          "has what the codec for " + codec.type().getName() + " cannot read", failure);
    }
  }

  private @Nullable String nameFor(Object value) {
    for (int i = 0; i < available.given().size(); i++) {
      if (available.given().get(i).type().isInstance(value)) {
        return givenNames.get(i);
      }
    }
    String name = isDistribution(value) ? DISTRIBUTION : BuiltInCodecs.nameFor(value);
    return name == null && available.ofElements() != null ? ELEMENT : name;
  }

  private boolean isDistribution(Object value) {
    return available.ofDistributions().type().isInstance(value);
  }

  private @Nullable ValueCodec<?> codecNamed(String name) {
    if (givenNames.contains(name)) {
      return available.given().get(givenNames.indexOf(name));
    }
    return switch (name) {
      case ELEMENT -> available.ofElements();
      case DISTRIBUTION -> available.ofDistributions();
      default -> BuiltInCodecs.get(name);
    };
  }

  private void add(String name) {
    ValueCodec<?> codec = codecNamed(name);
    if (codec == null) {
      throw new Refusal(
          "needs "
              + ByteSource.quote(name)
              + ", but restore was given "
              + available.given().size()
              + " codecs; pass the same codecs as to snapshot, in the same order");
    }
    names.add(name);
    codecs.add(codec);
  }
}
