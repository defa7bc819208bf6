package io.github.watermarks.snapshot;

import io.github.watermarks.core.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes or reads the objects of one role: the keys, or those of one statistic. Each names its type
 * by its place in this table, and the first of a type adds the name.
 */
final class TypeTable {

  private static final String ELEMENT = "element";

  private final List<ValueCodec<?>> given;
  private final @Nullable ValueCodec<?> ofElements;
  private final List<String> givenNames;
  private final List<String> names = new ArrayList<>();
  private final List<ValueCodec<?>> codecs = new ArrayList<>();

  private TypeTable(List<ValueCodec<?>> given, @Nullable ValueCodec<?> ofElements) {
    this.ofElements = ofElements;
    this.given = given;
    this.givenNames = IntStream.range(0, given.size()).mapToObj(i -> "codec" + i).toList();
  }

  static TypeTable ofKeys(Codecs codecs) {
    return new TypeTable(codecs.given(), null);
  }

  static TypeTable ofTerm(Plan.Term term, Codecs codecs) {
    return new TypeTable(codecs.given(), term.mapsElements() ? null : codecs.ofElements());
  }

  void write(Object value, ByteSink out) {
    String name = nameFor(value);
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
      return codec.decode(bytes);
    } catch (RuntimeException failure) {
      throw new Refusal(
          "has what the codec for " + codec.type().getName() + " cannot read", failure);
    }
  }

  private String nameFor(Object value) {
    for (int i = 0; i < given.size(); i++) {
      if (given.get(i).type().isInstance(value)) {
        return givenNames.get(i);
      }
    }
    String name = BuiltInCodecs.nameFor(value);
    if (name == null && ofElements == null) {
      throw new IllegalArgumentException(
          "there is no codec for " + value.getClass().getName() + "; pass one made with Codec.of");
    }
    return name == null ? ELEMENT : name;
  }

  private void add(String name) {
    int index = givenNames.indexOf(name);
    ValueCodec<?> codec =
        index >= 0 ? given.get(index) : name.equals(ELEMENT) ? ofElements : BuiltInCodecs.get(name);
    if (codec == null) {
      throw new Refusal(
          "needs "
              + ByteSource.quote(name)
              + ", but restore was given "
              + given.size()
              + " codecs; pass the same codecs as to snapshot, in the same order");
    }
    names.add(name);
    codecs.add(codec);
  }
}
