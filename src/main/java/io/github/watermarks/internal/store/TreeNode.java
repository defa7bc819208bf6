package io.github.watermarks.internal.store;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A node of the treap that indexes a list's chunks, with room for two cached partial results.
 *
 * <ul>
 *   <li>Invariant: nodes are in list order, and a parent has the higher priority. A node whose
 *       {@code subtree} is null has only such ancestors.
 *   <li>Time: expected O(1) to add a node beside another, or to remove one.
 *   <li>Paper: Seidel and Aragon, "Randomized search trees", 1996.
 * </ul>
 */
abstract class TreeNode<N extends TreeNode<N>> {

  final int priority;
  @Nullable N parent;
  @Nullable N left;
  @Nullable N right;

  /** The fold of this node's entries, if it is known. */
  @Nullable Object own;

  /** The fold of the entries of this node and of all below it, if it is known. */
  @Nullable Object subtree;

  /** The mixing is one to one, so nodes with different serial numbers never tie. */
  TreeNode(int serial) {
    int mixed = (serial ^ (serial >>> 16)) * 0x85ebca6b;
    mixed = (mixed ^ (mixed >>> 13)) * 0xc2b2ae35;
    this.priority = mixed ^ (mixed >>> 16);
  }

  /** Forgets the folds that include this node's entries. */
  final void invalidate() {
    own = null;
    invalidateFrom(this);
  }

  /** Adds {@code node} between {@code previous} and its successor {@code next}. */
  static <N extends TreeNode<N>> void link(N previous, N node, @Nullable N next) {
    N parent = previous.right == null ? previous : requireNonNull(next);
    if (parent == previous) {
      parent.right = node;
    } else {
      parent.left = node;
    }
    node.parent = parent;
    invalidateFrom(parent);
    while (node.parent != null && node.parent.priority < node.priority) {
      rotateUp(node);
    }
  }

  static <N extends TreeNode<N>> void unlink(N node) {
    invalidateFrom(node);
    while (node.left != null && node.right != null) {
      rotateUp(node.left.priority > node.right.priority ? node.left : node.right);
    }
    replace(node, node.left == null ? node.right : node.left);
  }

  /** Removes all nodes before {@code first}, and leaves none of them a link to one that stays. */
  static <N extends TreeNode<N>> void cutBefore(N first) {
    invalidateFrom(first);
    if (first.left != null) {
      first.left.parent = null;
      first.left = null;
    }
    N node = first;
    for (N parent = node.parent; parent != null; parent = node.parent) {
      if (parent.left == node) {
        node = parent;
      } else {
        replace(parent, node);
        parent.parent = null;
        parent.right = null;
      }
    }
  }

  static <N extends TreeNode<N>> N commonAncestor(N a, N b) {
    while (a != b) {
      if (a.priority < b.priority) {
        a = requireNonNull(a.parent);
      } else {
        b = requireNonNull(b.parent);
      }
    }
    return a;
  }

  private static void invalidateFrom(@Nullable TreeNode<?> node) {
    for (; node != null && node.subtree != null; node = node.parent) {
      node.subtree = null;
    }
  }

  private static <N extends TreeNode<N>> void rotateUp(N node) {
    N parent = requireNonNull(node.parent);
    N inner = parent.left == node ? node.right : node.left;
    replace(parent, node);
    if (parent.left == node) {
      parent.left = inner;
      node.right = parent;
    } else {
      parent.right = inner;
      node.left = parent;
    }
    parent.parent = node;
    if (inner != null) {
      inner.parent = parent;
    }
    node.subtree = null;
  }

  private static <N extends TreeNode<N>> void replace(N node, @Nullable N successor) {
    N parent = node.parent;
    if (successor != null) {
      successor.parent = parent;
    }
    if (parent != null && parent.left == node) {
      parent.left = successor;
    } else if (parent != null) {
      parent.right = successor;
    }
  }
}
