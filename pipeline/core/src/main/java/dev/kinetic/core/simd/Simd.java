package dev.kinetic.core.simd;

import jdk.incubator.vector.FloatVector;

/**
 * Says whether this JVM runs the Vector API well. {@code -Dkinetic.vectors=false} turns it off.
 * Internal to Kinetic.
 */
public final class Simd {
  private static final String MODULE = "jdk.incubator.vector";

  /** The kernels are written for vectors of 256 bits or more. */
  private static final int MIN_LANES = 8;

  private static final boolean AVAILABLE =
      !"false".equals(System.getProperty("kinetic.vectors"))
          && hasOptimisingCompiler()
          && hasModule()
          && Hardware.lanes() >= MIN_LANES;

  private Simd() {}

  /** Whether the other classes of this package may be used. The answer never changes. */
  public static boolean available() {
    return AVAILABLE;
  }

  /** Only HotSpot's C2 turns vectors into instructions. Without it they are slow objects. */
  private static boolean hasOptimisingCompiler() {
    String mode = System.getProperty("java.vm.info", "");
    return System.getProperty("java.vm.name", "").contains("Server VM")
        && !mode.contains("emulated-client")
        && !mode.contains("interpreted");
  }

  /**
   * Takes the module from {@code --add-modules}, which prints a warning at every start, or else
   * loads it as the JVM loads its own agents' modules. conf/spark/java.options allows that.
   */
  private static boolean hasModule() {
    if (ModuleLayer.boot().findModule(MODULE).isPresent()) {
      return true;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      return true;
    } catch (ReflectiveOperationException notAllowedOrAbsent) {
      return false;
    }
  }

  /** A class of its own, so that nothing links to the module before it is there. */
  private static final class Hardware {
    static int lanes() {
      return FloatVector.SPECIES_PREFERRED.length();
    }
  }
}
