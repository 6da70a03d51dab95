package dev.kinetic.spark.store;

/** This release of Kinetic. */
public final class Release {
  private Release() {}

  /** The version in the jar's manifest, or "unpackaged" when run from loose classes. */
  public static String version() {
    String version = Release.class.getPackage().getImplementationVersion();
    return version == null ? "unpackaged" : version;
  }
}
