package io.github.watermarks.internal.flux;

import org.jspecify.annotations.Nullable;

/**
 * The state that one subscription works on.
 *
 * @param lock guards the state
 * @param keeper null if the state ends with the subscription
 */
record Run<S>(S state, Setting setting, Object lock, @Nullable Keeper<?, ?, S> keeper) {
  static <S> Run<S> of(Transformer<?, ?, S> operator) {
    Setting setting = Setting.of(operator.description().timing().open(), 0);
    return new Run<>(operator.open(setting), setting, new Object(), null);
  }

  /** No more elements will come. The lock is held, as for the next. */
  void pause() {
    if (keeper != null) {
      keeper.pause();
    }
  }

  /** The subscription will not touch the state again. */
  void release() {
    if (keeper != null) {
      keeper.release();
    }
  }
}
