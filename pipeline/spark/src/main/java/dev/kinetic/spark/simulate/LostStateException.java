package dev.kinetic.spark.simulate;

/** Some of the shuffle files that hold the state are gone, most often with their executor. */
final class LostStateException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** It has no stack trace, which Spark would log as if something had broken. */
  LostStateException() {
    super("a shuffle's files are lost, so Kinetic goes back to its checkpoint", null, false, false);
  }
}
