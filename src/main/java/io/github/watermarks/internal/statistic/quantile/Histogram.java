package io.github.watermarks.internal.statistic.quantile;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A count for each bucket, in a radix tree of counts that is only as tall as their spread needs.
 *
 * <ul>
 *   <li>Invariant: each slot of a node counts all below it. A count that falls to 0 frees its node.
 *   <li>Time: at most six steps to count, and as many short scans to find a rank.
 *   <li>Space: about 9 bytes for each bucket in the runs of 32 that are in use.
 * </ul>
 */
public final class Histogram {

  /** Is given a bucket and its count. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int bucket, long count);
  }

  /** Up to this many numbers are counted anew for each reading, which keeps a quiet key small. */
  static final int WORTH_KEEPING = 8;

  private static final int BITS = 5;
  private static final int WIDTH = 1 << BITS;

  /** Makes keys positive, and keeps the buckets around 1.0 off the edges of the upper nodes. */
  private static final int OFFSET = 0b10000_10000_10000_10000_10000_00000;

  private static final Node[] NO_CHILDREN = {};

  private static final class Node {
    final long[] counts = new long[WIDTH];
    final @Nullable Node[] children;

    Node(int shift) {
      children = shift == 0 ? NO_CHILDREN : new Node[WIDTH];
    }
  }

  private @Nullable Node root;

  /** The root's slots are the bits of a key from here up, and the bits above those are fixed. */
  private int rootShift;

  private int prefix;
  private long total;

  long total() {
    return total;
  }

  /** A negative count takes away what was added. */
  public void add(int bucket, long count) {
    int key = bucket + OFFSET;
    Node node = root != null && key >>> rootShift >>> BITS == prefix ? root : rootFor(key);
    total += count;
    for (int shift = rootShift; shift > 0; shift -= BITS) {
      int slot = (key >>> shift) & (WIDTH - 1);
      if ((node.counts[slot] += count) == 0) {
        node.children[slot] = null;
        return;
      }
      Node child = node.children[slot];
      if (child == null) {
        child = new Node(shift - BITS);
        node.children[slot] = child;
      }
      node = child;
    }
    node.counts[key & (WIDTH - 1)] += count;
  }

  /** The bucket of the number at a rank, counted from 0. */
  int bucketAt(long rank) {
    int key = prefix;
    Node node = root;
    for (int shift = rootShift; shift >= 0; shift -= BITS) {
      long[] counts = requireNonNull(node).counts;
      int slot = 0;
      while (rank >= counts[slot]) {
        rank -= counts[slot++];
      }
      key = key << BITS | slot;
      node = shift == 0 ? null : node.children[slot];
    }
    return key - OFFSET;
  }

  /** Visits the buckets that are in use, in order. */
  void forEach(Visitor visitor) {
    walk(root, rootShift, prefix, visitor, false);
  }

  /**
   * Like {@link #forEach}, and empties it. It keeps the nodes that were in use, for the next round.
   */
  void drain(Visitor visitor) {
    walk(root, rootShift, prefix, visitor, true);
    total = 0;
  }

  private static void walk(
      @Nullable Node node, int shift, int above, Visitor visitor, boolean empty) {
    for (int slot = 0; node != null && slot < WIDTH; slot++) {
      long count = node.counts[slot];
      if (count != 0 && shift == 0) {
        visitor.visit((above << BITS | slot) - OFFSET, count);
      } else if (count != 0) {
        walk(node.children[slot], shift - BITS, above << BITS | slot, visitor, empty);
      } else if (empty && shift > 0) {
        node.children[slot] = null;
      }
      if (empty) {
        node.counts[slot] = 0;
      }
    }
  }

  private Node rootFor(int key) {
    if (root == null || total == 0) {
      root = new Node(0);
      rootShift = 0;
      prefix = key >>> BITS;
    }
    while (key >>> rootShift >>> BITS != prefix) {
      rootShift += BITS;
      Node taller = new Node(rootShift);
      taller.counts[prefix & (WIDTH - 1)] = total;
      taller.children[prefix & (WIDTH - 1)] = root;
      prefix >>>= BITS;
      root = taller;
    }
    return root;
  }
}
