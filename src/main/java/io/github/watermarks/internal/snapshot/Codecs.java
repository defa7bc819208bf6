package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.plan.Term;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What writes and reads the objects of a snapshot, beside the codecs for types of the JDK.
 *
 * @param given the user's, which come first
 * @param ofDistributions the built-in one for a type that is itself made of this package
 * @param ofElements an adapter's, for an element that no other codec is for
 */
public record Codecs(
    List<ValueCodec<?>> given, ValueCodec<?> ofDistributions, @Nullable ValueCodec<?> ofElements) {

  public Codecs withElements(@Nullable ValueCodec<?> codec) {
    return new Codecs(given, ofDistributions, codec);
  }

  /** Copies the objects of a term through their bytes, unless they are known to be immutable. */
  public UnaryOperator<Object> copierFor(Term<?> term) {
    return TypeTable.ofTerm(term, this)::copy;
  }
}
