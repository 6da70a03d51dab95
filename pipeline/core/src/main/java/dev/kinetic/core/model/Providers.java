package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds the dense models: the built-in one, and those on the thread's context class loader. */
final class Providers {
  private Providers() {}

  /** The providers by name. None may take a name that is {@code reserved}. */
  static SortedMap<String, ModelProvider> load(Set<String> reserved) {
    SortedMap<String, ModelProvider> providers = new TreeMap<>();
    providers.put(Models.ANISOTROPIC, new Anisotropic());
    try {
      for (ModelProvider provider : ServiceLoader.load(ModelProvider.class)) {
        String name = provider.name();
        if (reserved.contains(name) || providers.putIfAbsent(name, provider) != null) {
          throw new InputException(
              provider.getClass().getName()
                  + (" names its model '" + name + "', but another model has that name"));
        }
      }
    } catch (ServiceConfigurationError | LinkageError broken) {
      throw new InputException("a jar's model cannot be loaded: " + broken.getMessage(), broken);
    }
    return providers;
  }
}
