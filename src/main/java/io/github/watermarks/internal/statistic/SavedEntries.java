package io.github.watermarks.internal.statistic;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.StampedList;
import org.jspecify.annotations.Nullable;

/** Reads and writes runs of stamped entries, each stamp as its distance from the one before. */
public final class SavedEntries {

  /** Reads the rest of one entry, and returns how many elements it is known to stand for. */
  @FunctionalInterface
  public interface EntryReader {
    long read(long stamp);
  }

  /** Takes a number and its stamp. */
  @FunctionalInterface
  public interface NumberReader {
    void read(long stamp, double number);
  }

  /** Hears that at least so many elements have a stamp. */
  @FunctionalInterface
  public interface Counter {
    void raise(long stamp, long count);
  }

  private final ContentsReader in;
  private final long savedHorizon;
  private final long reach;
  private final long horizon;
  private @Nullable Counter arrivals;
  private long mostElements;

  /** The entries were within {@code reach} of {@code savedHorizon}. The horizon has moved since. */
  public SavedEntries(
      ContentsReader in, long savedHorizon, long reach, long horizon, @Nullable Counter arrivals) {
    this.in = in;
    this.savedHorizon = savedHorizon;
    this.reach = reach;
    this.horizon = horizon;
    this.arrivals = arrivals;
  }

  public static <V> void write(
      ContentsWriter out, StampedList<V> list, long horizon, StampedList.Visitor<V> rest) {
    out.whole(list.size());
    writeMore(out, list, horizon, rest);
  }

  public static <V> void writeNumbers(ContentsWriter out, StampedList<V> numbers, long horizon) {
    write(out, numbers, horizon, (chunk, i) -> out.number(chunk.number(i)));
  }

  /** Continues a run whose length has been written, and whose last stamp was {@code previous}. */
  public static <V> void writeMore(
      ContentsWriter out, StampedList<V> list, long previous, StampedList.Visitor<V> rest) {
    for (Chunk<V> chunk = list.oldest(); chunk != null; chunk = chunk.newer()) {
      for (int i = chunk.from(); i < chunk.to(); i++) {
        out.whole(chunk.stamp(i) - previous);
        previous = chunk.stamp(i);
        rest.visit(chunk, i);
      }
    }
  }

  public ContentsReader in() {
    return in;
  }

  /** The horizon at present. */
  public long horizon() {
    return horizon;
  }

  /** The horizon when the entries were saved. */
  public long savedHorizon() {
    return savedHorizon;
  }

  public void readNumbers(NumberReader reader) {
    read(
        false,
        stamp -> {
          reader.read(stamp, in.number());
          return 1;
        });
  }

  /** Reads a run. With {@code distinct}, no two of its entries may have one stamp. */
  public void read(boolean distinct, EntryReader entry) {
    long length = in.whole(0, Integer.MAX_VALUE);
    long offset = 0;
    long elements = 0;
    long atStamp = 0;
    for (int i = 0; i < length; i++) {
      long gap = in.whole(distinct || i == 0 ? 1 : 0, reach - offset);
      offset += gap;
      long count = entry.read(savedHorizon + offset);
      in.require(count <= NEVER / 2 - elements, "fewer than 2^62 elements");
      elements += count;
      atStamp = gap == 0 ? atStamp + count : count;
      if (arrivals != null) {
        // Each run is a lower bound on the arrivals, so one can stand in for what another lacks.
        arrivals.raise(savedHorizon + offset, atStamp);
      }
    }
    mostElements = Math.max(mostElements, elements);
  }

  /** The runs that follow say nothing of how many elements count towards the minCount. */
  public void stopCounting() {
    arrivals = null;
  }

  /** How many elements the window is known to have held. */
  public long mostElements() {
    return mostElements;
  }
}
