package dev.kinetic.jobs.results;

import dev.kinetic.core.control.ControllerKind;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.settings.ResolvedKeys;

/** A controller's name, and what kind of controller it is. */
public record ControllerLabel(String name, Role role) {
  /** The value of {@code learns} that makes a network a policy. */
  static final String POLICY = "policy";

  /** What decides how a controller is spoken of, compared and drawn. */
  public enum Role {
    UNCONTROLLED,
    /** The paper's law. */
    PAIR_LAW,
    /** Any other controller that needs no training: a formula, or one from a jar. */
    REGISTERED,
    /** A network that has learnt the paper's law. */
    IMITATION,
    /** A network that was trained on the population's own cost. */
    POLICY,
    /** A network that was trained elsewhere, and is used as it is. */
    BORROWED,
    /** The mean field's control in receding horizon. */
    RECEDING,
    /** The mean field's optimal control. */
    OPTIMAL
  }

  /** Labels a controller, given keys that hold its block if it has one. */
  public static ControllerLabel of(String name, ResolvedKeys keys) {
    return new ControllerLabel(name, role(name, keys));
  }

  /** What a sentence calls it, such as "the network u-fnn". */
  public String description() {
    return switch (role) {
      case IMITATION -> "the network " + name;
      case POLICY -> name.equals(POLICY) ? "the policy" : "the policy " + name;
      case BORROWED -> "the stored network " + name;
      case RECEDING -> name;
      case OPTIMAL -> "the optimal control of the whole population";
      default ->
          ControllerRegistry.find(name)
              .map(ControllerKind::description)
              .orElse("the controller " + name);
    };
  }

  private static Role role(String name, ResolvedKeys keys) {
    if (keys.values().containsKey("controllers." + name + "." + ControllerSettings.Borrowed.HASH)) {
      return Role.BORROWED;
    }
    String learns = keys.values().get("networks." + name + ".learns");
    if (learns != null) {
      return learns.equals('"' + POLICY + '"') ? Role.POLICY : Role.IMITATION;
    }
    if (name.equals(ControllerRegistry.NONE.name())) {
      return Role.UNCONTROLLED;
    }
    if (name.equals(ControllerRegistry.EXACT.name())) {
      return Role.PAIR_LAW;
    }
    return switch (name) {
      case MeanFieldSettings.MPC -> Role.RECEDING;
      case MeanFieldSettings.OPTIMAL -> Role.OPTIMAL;
      default -> Role.REGISTERED;
    };
  }
}
