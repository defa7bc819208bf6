package io.github.watermarks.core.ranks.rings;

import java.util.Arrays;

/**
 * The keys of a ring in bands of rising ranges, which between them cover any key. A band that gets
 * too full is cut in two, and the emptiest neighbours are joined to make room.
 */
final class Bands {

  private final KeyRing ring;

  /** Of bands, and of keys in one. At 2√n, the emptiest neighbours fill at most half a band. */
  private final int limit;

  private Band[] bands;
  private int size = 1;

  /** Half of each band's highest key. The last one repeats, up to a power of two. */
  private long[] borders = {Long.MAX_VALUE >> 1};

  // On a slope, the next key is in the same band as the last.
  private int lastEntered;
  private int lastLeft;

  Bands(KeyRing ring, int windowSize) {
    this.ring = ring;
    this.limit = (int) (2 * Math.sqrt(windowSize));
    this.bands = new Band[] {new Band(ring, Long.MIN_VALUE, Long.MAX_VALUE)};
  }

  Band get(int index) {
    return bands[index];
  }

  /** Returns the index of the key's band. */
  int add(long key) {
    lastEntered = indexOf(key, lastEntered);
    bands[lastEntered].add(ring.add(key));
    return lastEntered;
  }

  /** Returns the index of the band that held it. */
  int removeOldest() {
    long key = ring.oldest();
    lastLeft = indexOf(key, lastLeft);
    bands[lastLeft].removeOldest(key);
    return lastLeft;
  }

  /** Whether the last key has left a band too full, or two empty ones for fingers to cross. */
  boolean needsRearranging() {
    return isOverfull(lastEntered)
        || (bands[lastLeft].count == 0 && (isEmpty(lastLeft - 1) || isEmpty(lastLeft + 1)));
  }

  /** Changes the indexes. */
  void rearrange() {
    int overfull = lastEntered;
    while (isOverfull(overfull)) {
      replace(overfull, 1, bands[overfull].cut());
      overfull += isEmpty(overfull) ? 1 : 0;
    }
    int first = emptiestPair();
    while (size > limit || (isEmpty(first) && isEmpty(first + 1))) {
      replace(first, 2, bands[first].join(bands[first + 1]));
      first = emptiestPair();
    }
    if (borders.length < size) {
      borders = new long[2 * Integer.highestOneBit(size - 1)];
    }
    for (int i = 0; i < size; i++) {
      borders[i] = bands[i].highest >> 1;
      bands[i].dropUnreadOrder();
    }
    Arrays.fill(borders, size, borders.length, borders[size - 1]);
    lastEntered = 0;
    lastLeft = 0;
  }

  private boolean isOverfull(int index) {
    return bands[index].count > limit && !bands[index].isNarrow();
  }

  private boolean isEmpty(int index) {
    return index >= 0 && index < size && bands[index].count == 0;
  }

  private int indexOf(long key, int guess) {
    if (bands[guess].covers(key)) {
      return guess;
    }
    int index = 0;
    // A comparison would become a branch, and a difference of whole keys can overflow.
    for (int step = borders.length >> 1; step > 0; step >>= 1) {
      index += step & (int) ((borders[index + step - 1] - (key >> 1)) >> 63);
    }
    while (key > bands[index].highest) {
      index++;
    }
    return index;
  }

  private int emptiestPair() {
    int emptiest = 0;
    int fewest = Integer.MAX_VALUE;
    for (int i = 0; i + 1 < size && fewest > 0; i++) {
      int count = bands[i].count + bands[i + 1].count;
      if (count < fewest) {
        emptiest = i;
        fewest = count;
      }
    }
    return emptiest;
  }

  private void replace(int index, int length, Band... others) {
    if (size == bands.length) {
      bands = Arrays.copyOf(bands, size + size / 2 + 1);
    }
    int rest = size - index - length;
    System.arraycopy(bands, index + length, bands, index + others.length, rest);
    System.arraycopy(others, 0, bands, index, others.length);
    size = index + others.length + rest;
  }
}
