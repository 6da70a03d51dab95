package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The models that have a name: the built-in ones, and each {@link ModelKind} and {@link
 * ModelProvider} that is a service of the thread's context class loader.
 */
public final class ModelRegistry {
  private static final List<ModelKind> BUILT_IN =
      List.of(
          Sznajd.KIND,
          CuckerSmale.KIND,
          QuasiMorse.KIND,
          new DenseKind(new Anisotropic(), Anisotropic.DEFAULTS));

  private ModelRegistry() {}

  /** Every model, by name. */
  public static SortedMap<String, ModelKind> all() {
    SortedMap<String, ModelKind> kinds = new TreeMap<>();
    BUILT_IN.forEach(kind -> kinds.put(kind.name(), kind));
    try {
      ServiceLoader.load(ModelKind.class).forEach(kind -> add(kinds, kind, kind));
      for (ModelProvider provider : ServiceLoader.load(ModelProvider.class)) {
        add(kinds, new DenseKind(provider, ModelKind.Defaults.GENERAL), provider);
      }
    } catch (ServiceConfigurationError | LinkageError broken) {
      throw new InputException("a jar's model cannot be loaded: " + broken.getMessage(), broken);
    }
    return kinds;
  }

  /** The model of this name. An unknown name throws {@link InputException}. */
  public static ModelKind find(String name) {
    return BUILT_IN.stream()
        .filter(kind -> kind.name().equals(name))
        .findFirst()
        .or(() -> Optional.ofNullable(all().get(name)))
        .orElseThrow(() -> noJavaModel(name));
  }

  static InputException noJavaModel(String name) {
    return new InputException(
        ("there is no Java model named '" + name + "'; there is ")
            + all().values().stream()
                .filter(DenseKind.class::isInstance)
                .map(ModelKind::name)
                .collect(Collectors.joining(", ")));
  }

  private static void add(Map<String, ModelKind> kinds, ModelKind kind, Object service) {
    if (kinds.putIfAbsent(kind.name(), kind) != null) {
      throw new InputException(
          service.getClass().getName()
              + (" names its model '" + kind.name() + "', but another model has that name"));
    }
  }

  record DenseKind(ModelProvider provider, ModelKind.Defaults defaults) implements ModelKind {
    @Override
    public String name() {
      return provider.name();
    }

    @Override
    public int order() {
      return provider.order();
    }

    @Override
    public Map<String, Double> defaultParameters() {
      return provider.defaultParameters();
    }

    @Override
    public Model make(Shape shape, Cost cost, Map<String, Double> parameters) {
      return new DenseModel(provider, shape, cost, parameters);
    }
  }
}
