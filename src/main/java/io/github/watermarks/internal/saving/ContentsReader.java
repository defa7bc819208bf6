package io.github.watermarks.internal.saving;

/**
 * Gives back what a {@link ContentsWriter} took. Whatever is missing or out of range throws an
 * {@link IllegalArgumentException}.
 */
public interface ContentsReader {

  long whole(long min, long max);

  long signed(long min, long max);

  double number();

  Object object();

  /** The object as the type that the caller saved, which nothing at run time can confirm. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  default <V> V typedObject() {
    return (V) object();
  }

  /** Refuses contents that no window could have written. */
  void require(boolean condition, String expectation);
}
