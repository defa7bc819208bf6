package io.github.watermarks.internal.outlet;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A thread-safe set of outlets, with O(1) to join or leave and no lock to go through them. */
public final class Outlets<O extends Outlet<?>> {

  /** Made by the first to join, since most trackers never have a subscriber. */
  private Set<O> members = Collections.emptySet();

  /** Null after a change, until it is needed: its reader takes O(n) anyway. */
  private volatile @Nullable List<O> copy = List.of();

  public synchronized void add(O outlet) {
    if (members.isEmpty()) {
      members = new LinkedHashSet<>();
    }
    members.add(outlet);
    copy = null;
  }

  /** Returns whether none is left. */
  public synchronized boolean remove(O outlet) {
    members.remove(outlet);
    copy = members.isEmpty() ? List.of() : null;
    return members.isEmpty();
  }

  public boolean isEmpty() {
    List<O> current = copy;
    return current != null && current.isEmpty();
  }

  public List<O> list() {
    List<O> current = copy;
    return current != null ? current : copyAnew();
  }

  private synchronized List<O> copyAnew() {
    List<O> current = List.copyOf(members);
    copy = current;
    return current;
  }
}
