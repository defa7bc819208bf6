package io.github.watermarks.spring.internal.fleet;

/** What is wrong with a peer, in words for the report. They quote nothing that it sent. */
final class PeerProblem extends RuntimeException {
  private static final long serialVersionUID = 1;

  PeerProblem(String words) {
    super(words, null, false, false);
  }
}
