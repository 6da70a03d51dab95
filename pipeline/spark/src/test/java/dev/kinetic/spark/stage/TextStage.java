package dev.kinetic.spark.stage;

import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.Draft;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes its one setting into three files, one of them named for it. */
record TextStage(String output, int value, List<String> inputs, Consumer<Draft> meanwhile)
    implements Stage {

  static TextStage of(String output, int value, String... inputs) {
    return new TextStage(output, value, List.of(inputs), draft -> {});
  }

  TextStage doing(Consumer<Draft> action) {
    return new TextStage(output, value, inputs, action);
  }

  @Override
  public ResolvedKeys settings() {
    return new ResolvedKeys(
        Map.of("value", Integer.toString(value), "text", "\"é \\\"}\"", "list", "[1.0E-3, {}]"));
  }

  @Override
  public void write(StageContext context, Draft draft) {
    byte[] text = Integer.toString(value).getBytes(StandardCharsets.UTF_8);
    for (String name : List.of("a.txt", "inner/b.txt", "only-" + value + ".txt")) {
      context.storage().write(draft.path(name), text);
    }
    meanwhile.accept(draft);
  }
}
