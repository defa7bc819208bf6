package io.github.watermarks.core.numbers;

/** Questions about elements that may be boxed numbers. */
public final class Boxes {

  private Boxes() {}

  public static boolean isNaN(Object element) {
    return element instanceof Double d ? d.isNaN() : element instanceof Float f && f.isNaN();
  }
}
