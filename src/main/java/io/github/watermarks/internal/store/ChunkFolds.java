package io.github.watermarks.internal.store;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Folds runs of whole chunks in O(log n), from the partial results cached in their tree. */
final class ChunkFolds {

  private ChunkFolds() {}

  /** Adds the chunks strictly between two. It caches nothing that includes either of the two. */
  static <P extends Partial<P>> void appendBetween(
      EntryFold<P> fold, P partial, Chunk<Object> first, Chunk<Object> last) {
    Chunk<Object> top = TreeNode.commonAncestor(first, last);
    if (first != top) {
      appendSubtree(fold, partial, first.right);
      for (Chunk<Object> node = first; node.parent != top; node = node.parent) {
        if (requireNonNull(node.parent).left == node) {
          partial.addAll(own(fold, node.parent));
          appendSubtree(fold, partial, node.parent.right);
        }
      }
    }
    if (first != top && last != top) {
      partial.addAll(own(fold, top));
    }
    if (last != top) {
      appendPathDown(fold, partial, top, last);
      appendSubtree(fold, partial, last.left);
    }
  }

  /** Adds a new entry to each cached fold that includes its chunk, for a fold that commutes. */
  static <P extends Partial<P>> void include(EntryFold<P> fold, Chunk<Object> chunk, int index) {
    if (chunk.own != null) {
      fold.append(ChunkFolds.<P>cached(chunk.own), chunk, index, index + 1);
    }
    for (Chunk<Object> node = chunk; node != null && node.subtree != null; node = node.parent) {
      fold.append(ChunkFolds.<P>cached(node.subtree), chunk, index, index + 1);
    }
  }

  private static <P extends Partial<P>> P own(EntryFold<P> fold, Chunk<Object> chunk) {
    if (chunk.own == null) {
      P partial = fold.empty();
      fold.append(partial, chunk, chunk.from, chunk.to);
      chunk.own = partial;
    }
    return cached(chunk.own);
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // a list has just one fold
  private static <P> P cached(Object partial) {
    return (P) partial;
  }

  private static <P extends Partial<P>> void appendPathDown(
      EntryFold<P> fold, P partial, Chunk<Object> top, Chunk<Object> node) {
    Chunk<Object> parent = requireNonNull(node.parent);
    if (parent != top) {
      appendPathDown(fold, partial, top, parent);
      if (parent.right == node) {
        appendSubtree(fold, partial, parent.left);
        partial.addAll(own(fold, parent));
      }
    }
  }

  private static <P extends Partial<P>> void appendSubtree(
      EntryFold<P> fold, P partial, @Nullable Chunk<Object> node) {
    if (node == null) {
      return;
    }
    if (node.subtree == null) {
      P subtree = fold.empty();
      appendSubtree(fold, subtree, node.left);
      subtree.addAll(own(fold, node));
      appendSubtree(fold, subtree, node.right);
      node.subtree = subtree;
    }
    partial.addAll(ChunkFolds.<P>cached(node.subtree));
  }
}
