package io.github.watermarks.internal.snapshot;

/** Says why stored bytes cannot be read. */
final class Refusal extends IllegalArgumentException {

  private static final long serialVersionUID = 1;

  /** About a snapshot. */
  Refusal(String why) {
    this(Envelope.SNAPSHOT, why);
  }

  Refusal(Envelope format, String why) {
    super("the " + format.noun() + " " + why);
  }

  Refusal(String why, Throwable cause) {
    super("the snapshot " + why + ": " + cause, cause);
  }
}
