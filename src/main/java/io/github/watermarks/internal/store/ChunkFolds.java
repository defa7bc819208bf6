package io.github.watermarks.internal.store;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Folds runs of whole chunks in O(log n), from the partial results cached in their tree. */
final class ChunkFolds {

  private ChunkFolds() {}

  /** Adds the chunks strictly between two. It caches nothing that includes either of the two. */
  static <V, P> void appendBetween(EntryFold<V, P> fold, P partial, Chunk<V> first, Chunk<V> last) {
    Chunk<V> top = TreeNode.commonAncestor(first, last);
    if (first != top) {
      appendSubtree(fold, partial, first.right);
      for (Chunk<V> node = first; node.parent != top; node = node.parent) {
        if (requireNonNull(node.parent).left == node) {
          fold.join(partial, own(fold, node.parent));
          appendSubtree(fold, partial, node.parent.right);
        }
      }
    }
    if (first != top && last != top) {
      fold.join(partial, own(fold, top));
    }
    if (last != top) {
      appendPathDown(fold, partial, top, last);
      appendSubtree(fold, partial, last.left);
    }
  }

  /** Adds a new entry to each cached fold that includes its chunk, for a fold that commutes. */
  static <V, P> void include(EntryFold<V, P> fold, Chunk<V> chunk, int index) {
    if (chunk.own != null) {
      fold.append(cached(fold, chunk.own), chunk, index, index + 1);
    }
    for (Chunk<V> node = chunk; node != null && node.subtree != null; node = node.parent) {
      fold.append(cached(fold, node.subtree), chunk, index, index + 1);
    }
  }

  private static <V, P> P own(EntryFold<V, P> fold, Chunk<V> chunk) {
    if (chunk.own == null) {
      P partial = fold.empty();
      fold.append(partial, chunk, chunk.from, chunk.to);
      chunk.own = partial;
    }
    return cached(fold, chunk.own);
  }

  @SuppressWarnings({
    "unchecked",
    "UnusedVariable"
  }) // a list's chunks cache partials of its one fold
  static <P> P cached(EntryFold<?, P> fold, Object partial) {
    return (P) partial;
  }

  private static <V, P> void appendPathDown(
      EntryFold<V, P> fold, P partial, Chunk<V> top, Chunk<V> node) {
    Chunk<V> parent = requireNonNull(node.parent);
    if (parent != top) {
      appendPathDown(fold, partial, top, parent);
      if (parent.right == node) {
        appendSubtree(fold, partial, parent.left);
        fold.join(partial, own(fold, parent));
      }
    }
  }

  private static <V, P> void appendSubtree(
      EntryFold<V, P> fold, P partial, @Nullable Chunk<V> node) {
    if (node == null) {
      return;
    }
    if (node.subtree == null) {
      P subtree = fold.empty();
      appendSubtree(fold, subtree, node.left);
      fold.join(subtree, own(fold, node));
      appendSubtree(fold, subtree, node.right);
      node.subtree = subtree;
    }
    fold.join(partial, cached(fold, node.subtree));
  }
}
