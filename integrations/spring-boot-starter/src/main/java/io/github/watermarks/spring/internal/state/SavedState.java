package io.github.watermarks.spring.internal.state;

import java.util.List;

/** A bean that has something to keep from one run to the next. */
public interface SavedState {
  List<SavedItem> savedItems();

  default List<Migration> migrations() {
    return List.of();
  }
}
