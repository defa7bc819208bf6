package io.github.watermarks;

/**
 * The lowest and the highest element of a window.
 *
 * @param min the lowest element
 * @param max the highest element
 * @param <T> the type of element
 * @since 0.1.0
 */
public record MinMax<T>(T min, T max) {}
