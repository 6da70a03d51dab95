package dev.kinetic.spark.evaluate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.spark.fitting.Fit;
import dev.kinetic.spark.fitting.SampleBlock;
import dev.kinetic.spark.fitting.SampleSplit;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.NamedRows;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/**
 * Scores every trained network of the scenario on the test split, beside a linear regression, and
 * in closed loop beside the exact controller. It is made again when more networks are trained. A
 * policy imitates nothing, and is left out.
 */
public record Evaluate(Scenario scenario, RunFolder folder) implements Stage.Derived {
  private static final int CLOSED_LOOP_PAIRS = 256;
  private static final int ROWS_PER_TASK = 50_000;

  @Override
  public String output() {
    return "fit";
  }

  @Override
  public ResolvedKeys settings() {
    return scenario.pairKeys().with(scenario.keys().under("seed", "samples"));
  }

  @Override
  public List<String> inputs() {
    return Stream.concat(Stream.of("samples"), trained().stream().map(StoredControllers::output))
        .toList();
  }

  @Override
  public void write(StageContext context, Draft draft) {
    Map<String, Network> networks = usableNetworks(draft);
    SampleSplit test = new SampleSplit(context, scenario.model().shape(), "test");
    JavaRDD<SampleBlock> all = test.blocks(test.rows(), (int) (test.rows() / ROWS_PER_TASK) + 2);
    all.setName("test samples").persist(StorageLevel.MEMORY_AND_DISK());
    try {
      scoreAll(context, draft, networks, all, test.blocks(CLOSED_LOOP_PAIRS, 2));
    } finally {
      if (!all.context().isStopped()) {
        all.unpersist(false);
      }
    }
  }

  private void scoreAll(
      StageContext context,
      Draft draft,
      Map<String, Network> networks,
      JavaRDD<SampleBlock> all,
      JavaRDD<SampleBlock> few) {
    Model model = scenario.model();
    SampleSplit train = new SampleSplit(context, model.shape(), "train");
    PairOutcomes exact = PairOutcomes.follow(few, model, Controllers.exact(model));
    Map<Learns, Map<String, Double>> baselines = new EnumMap<>(Learns.class);
    Map<String, Map<String, Double>> fit = new LinkedHashMap<>();
    for (var entry : networks.entrySet()) {
      String name = entry.getKey();
      Learns learns = entry.getValue().learns();
      context.progress().update("fit: " + name);
      Map<String, Double> scores = score(entry.getValue(), all, few, exact);
      baselines
          .computeIfAbsent(
              learns == Learns.GAIN ? Learns.CONTROL : learns,
              kind -> score(baseline(context, train, kind), all, few, exact))
          .forEach((score, value) -> scores.put("linear_" + score, value));
      NamedRows row = draft.table("").put("network", name).put("learns", learns.key());
      scores.forEach(row::put);
      row.endRow();
      double diverged = scores.getOrDefault("diverged_share", 0.0);
      if (diverged > 0) {
        draft.warn(
            String.format(
                Locale.ROOT,
                "%.1f%% of the test pairs diverge in closed loop under %s",
                100 * diverged,
                name));
      }
      // JSON has no NaN.
      scores.replaceAll((score, value) -> Double.isFinite(value) ? value : null);
      fit.put(name, scores);
    }
    draft.detail("fit", fit);
  }

  private List<String> trained() {
    return scenario.networks().keySet().stream()
        .filter(name -> StoredControllers.isTrained(folder, name))
        .filter(
            name -> Objects.requireNonNull(scenario.networks().get(name)).learns().needsSamples())
        .toList();
  }

  /** A network left over from another model does not keep the others from being scored. */
  private Map<String, Network> usableNetworks(Draft draft) {
    Map<String, Network> networks = new LinkedHashMap<>();
    List<String> refusals = new ArrayList<>();
    for (String name : trained()) {
      try {
        if (StoredControllers.network(folder, scenario, name) instanceof Network network) {
          networks.put(name, network);
        }
      } catch (InputException refusal) {
        refusals.add(String.valueOf(refusal.getMessage()));
      }
    }
    if (networks.isEmpty()) {
      throw new InputException(
          refusals.isEmpty()
              ? folder + " holds no trained network of this scenario; run `kinetic train` first"
              : refusals.get(0));
    }
    refusals.forEach(refusal -> draft.warn("left out: " + refusal));
    return networks;
  }

  private Network baseline(StageContext context, SampleSplit train, Learns learns) {
    context.progress().update("fit: the linear baseline");
    return LinearBaseline.fit(train.all(), scenario.model(), learns, scenario.samples());
  }

  private Map<String, Double> score(
      Network network, JavaRDD<SampleBlock> all, JavaRDD<SampleBlock> few, PairOutcomes exact) {
    Model model = scenario.model();
    Controller controller = network.controller(model);
    Fit fit = Fit.measure(all, model, network.learns(), controller);
    PairOutcomes.Comparison loop = PairOutcomes.follow(few, model, controller).against(exact);
    Map<String, Double> scores = new LinkedHashMap<>();
    scores.put("r2", fit.r2());
    scores.put("mse", fit.mse());
    scores.put("mre_percent", fit.mrePercent());
    scores.put("cost_ratio", loop.costRatio());
    scores.put("diverged_share", loop.divergedShare());
    return scores;
  }
}
