package io.github.watermarks.core;

/** The last {@code size} elements: a stamp is an element's number. */
final class CountTimeline<T> extends Timeline<T> {

  private final long size;
  private final int minCount;
  private long arrived;

  CountTimeline(long size, int minCount) {
    this.size = size;
    this.minCount = minCount;
  }

  @Override
  boolean propose(T element) {
    stamp = arrived + 1;
    horizon = stamp - size;
    return true;
  }

  @Override
  void commit() {
    arrived = stamp;
  }

  @Override
  boolean hasQuorum() {
    return arrived >= minCount;
  }
}
