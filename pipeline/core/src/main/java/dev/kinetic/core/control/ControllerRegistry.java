package dev.kinetic.core.control;

import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Function;

/**
 * The controllers that need no training: the built-in ones, and each {@link ControllerKind} that is
 * a service of the thread's context class loader. Any other controller is a scenario's network.
 */
public final class ControllerRegistry {
  public static final ControllerKind NONE =
      new BuiltIn("none", "no control", unused -> Controllers.none());

  public static final ControllerKind EXACT =
      new BuiltIn("exact", "the exact controller", Controllers::exact);

  private ControllerRegistry() {}

  /** Every such controller, the built-in ones first. */
  public static List<ControllerKind> all() {
    List<ControllerKind> kinds = new ArrayList<>(List.of(NONE, EXACT));
    ServiceLoader.load(ControllerKind.class).forEach(kinds::add);
    return kinds;
  }

  public static List<String> names() {
    return all().stream().map(ControllerKind::name).toList();
  }

  public static Optional<ControllerKind> find(String name) {
    return all().stream().filter(kind -> kind.name().equals(name)).findFirst();
  }

  private record BuiltIn(String name, String description, Function<Problem, Controller> maker)
      implements ControllerKind {
    @Override
    public Controller make(Problem problem) {
      return maker.apply(problem);
    }
  }
}
