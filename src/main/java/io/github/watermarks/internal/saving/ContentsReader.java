package io.github.watermarks.internal.saving;

import java.time.Instant;

/**
 * Gives back what a {@link ContentsWriter} took. Whatever is missing or out of range throws an
 * {@link IllegalArgumentException}.
 */
public interface ContentsReader {

  /** About 73 years. A few times of this length still add up to a {@code long}. */
  long LONGEST = Long.MAX_VALUE / 4;

  long whole(long min, long max);

  long signed(long min, long max);

  default boolean flag() {
    return whole(0, 1) == 1;
  }

  /** Nanoseconds, up to {@link #LONGEST}. */
  default long nanos() {
    return Math.min(whole(0, Long.MAX_VALUE), LONGEST);
  }

  /** The same either way. */
  default long offset() {
    return Math.max(-LONGEST, Math.min(signed(Long.MIN_VALUE, Long.MAX_VALUE), LONGEST));
  }

  default Instant instant() {
    return Instant.ofEpochSecond(
        signed(Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond()), whole(0, 999_999_999));
  }

  /**
   * Whether these are the contents of a tracker's snapshot of version 1, which has fewer fields.
   */
  boolean isOfVersion1();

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
