package io.github.watermarks.internal.window;

/** Questions about elements that may be boxed numbers. */
public final class Boxes {

  private Boxes() {}

  public static boolean isNumber(Object element) {
    return element instanceof Double
        || element instanceof Long
        || element instanceof Integer
        || element instanceof Float;
  }

  /** The value of a box that {@link #isNumber}, with no virtual call. */
  public static double numberOf(Object box) {
    if (box instanceof Double number) {
      return number;
    }
    if (box instanceof Long number) {
      return (double) number.longValue();
    }
    return box instanceof Integer number ? (double) number : (double) (Float) box;
  }

  public static boolean isNaN(Object element) {
    return element instanceof Double d ? d.isNaN() : element instanceof Float f && f.isNaN();
  }
}
