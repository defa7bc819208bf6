package io.github.watermarks.core.order;

import io.github.watermarks.core.window.WindowSpec;

/** An order over a window. The states of all keys share one, which saves each of them a field. */
public record Contest<T>(Order<T> order, WindowSpec<?> window) {}
