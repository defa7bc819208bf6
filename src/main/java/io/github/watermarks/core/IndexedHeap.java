package io.github.watermarks.core;

import java.util.Arrays;

/**
 * A min-heap of keys that reports where each entry moves, so that any one can be removed. A node
 * has four children, since reporting makes a move cost more than a comparison.
 */
final class IndexedHeap {

  /** Told each time the entry with a ticket comes to rest. */
  @FunctionalInterface
  interface Observer {
    void placed(int ticket, int position);
  }

  private final Observer observer;
  private long[] keys = new long[Capacity.INITIAL];
  private int[] tickets = new int[Capacity.INITIAL];
  private int size;

  IndexedHeap(Observer observer) {
    this.observer = observer;
  }

  int size() {
    return size;
  }

  long topKey() {
    return keys[0];
  }

  int topTicket() {
    return tickets[0];
  }

  void setTicket(int position, int ticket) {
    tickets[position] = ticket;
  }

  void add(long key, int ticket) {
    if (size == keys.length) {
      resize();
    }
    siftUp(size++, key, ticket);
  }

  void remove(int position) {
    int last = --size;
    if (position < last) {
      long key = keys[last];
      siftUp(sinkHole(position, key), key, tickets[last]);
    }
  }

  /** Keeps room for as long as {@code potential} entries could move here. */
  void shrinkIfWasteful(int potential) {
    if (Capacity.isWasteful(keys.length, potential)) {
      resize();
    }
  }

  /** Moves the hole at {@code position} down past every key below {@code key}. */
  private int sinkHole(int position, long key) {
    for (long first = 4L * position + 1; first < size; first = 4L * position + 1) {
      int least = leastChild((int) first);
      if (keys[least] >= key) {
        break;
      }
      place(position, keys[least], tickets[least]);
      position = least;
    }
    return position;
  }

  /** Children past the end are stood in for by the last entry, which saves a loop. */
  private int leastChild(int first) {
    int last = size - 1;
    return lesser(
        lesser(first, Math.min(first + 1, last)),
        lesser(Math.min(first + 2, last), Math.min(first + 3, last)));
  }

  private int lesser(int a, int b) {
    return keys[b] < keys[a] ? b : a;
  }

  private void siftUp(int position, long key, int ticket) {
    while (position > 0) {
      int parent = (position - 1) >> 2;
      if (keys[parent] <= key) {
        break;
      }
      place(position, keys[parent], tickets[parent]);
      position = parent;
    }
    place(position, key, ticket);
  }

  private void place(int position, long key, int ticket) {
    keys[position] = key;
    tickets[position] = ticket;
    observer.placed(ticket, position);
  }

  private void resize() {
    int capacity = Capacity.above(size);
    keys = Arrays.copyOf(keys, capacity);
    tickets = Arrays.copyOf(tickets, capacity);
  }
}
