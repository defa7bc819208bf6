package io.github.watermarks.snapshot;

/** Says why a snapshot cannot be restored. */
final class Refusal extends IllegalArgumentException {

  private static final long serialVersionUID = 1;

  Refusal(String why) {
    super("the snapshot " + why);
  }

  Refusal(String why, Throwable cause) {
    super("the snapshot " + why + ": " + cause, cause);
  }
}
