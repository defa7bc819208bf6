package io.github.watermarks.core;

/** How many elements an aggregate may keep, and whether it gives memory back as they leave. */
record Retention(Limit limit, boolean shrinks) {

  static final Retention FIXED = new Retention(Limit.NONE, false);
}
