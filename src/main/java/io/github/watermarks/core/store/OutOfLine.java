package io.github.watermarks.core.store;

import static java.lang.invoke.MethodHandles.publicLookup;
import static java.lang.invoke.MethodType.genericMethodType;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Calls a rare path so that it is not inlined: a {@code @DontInline} for code outside the JDK.
 *
 * <p>Java 17 inlines whatever has run a hundred times, however rare it is beside its caller. Work
 * done once a chunk then makes the common path too large to be inlined itself, and takes its
 * registers. No JIT sees through a method handle that is not a constant.
 */
public final class OutOfLine {

  // These never change, but must not be final.
  private static MethodHandle apply;
  private static MethodHandle accept;

  static {
    try {
      apply = publicLookup().findVirtual(BiFunction.class, "apply", genericMethodType(2));
      accept =
          publicLookup()
              .findVirtual(Consumer.class, "accept", methodType(void.class, Object.class));
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError(impossible.getMessage(), impossible);
    }
  }

  private OutOfLine() {}

  /** Returns what {@code function} returns, and throws what it throws. */
  @SuppressWarnings("unchecked") // the handle erases the function's result
  public static <A, B, R extends @Nullable Object> R call(BiFunction<A, B, R> function, A a, B b) {
    try {
      return (R) apply.invokeExact(function, a, b);
    } catch (Throwable failure) {
      throw OutOfLine.<RuntimeException>rethrow(failure);
    }
  }

  public static <A> void run(Consumer<A> action, A a) {
    try {
      accept.invokeExact(action, a);
    } catch (Throwable failure) {
      throw OutOfLine.<RuntimeException>rethrow(failure);
    }
  }

  @SuppressWarnings("unchecked") // a direct call would not wrap a checked exception either
  private static <X extends Throwable> Error rethrow(Throwable failure) throws X {
    throw (X) failure;
  }
}
