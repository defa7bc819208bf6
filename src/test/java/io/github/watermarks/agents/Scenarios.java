package io.github.watermarks.agents;

/** How many random scenarios Lincheck tries for each subject. */
final class Scenarios {
  /** After a change to a protocol, run with -Dscenarios=50. */
  static final int COUNT = Integer.getInteger("scenarios", 25);

  private Scenarios() {}
}
