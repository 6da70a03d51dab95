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
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/**
 * Scores every trained network of the scenario on the test split, beside a linear regression, and
 * in closed loop beside the exact controller. It is made again when more networks are trained. A
 * policy imitates nothing, and is left out.
 */
public final class Evaluate implements Stage {
  private static final int CLOSED_LOOP_PAIRS = 256;
  private static final int ROWS_PER_TASK = 50_000;
  private static final List<String> SCORES =
      List.of("r2", "mse", "mre_percent", "cost_ratio", "diverged_share");
  private static final List<Column> COLUMNS =
      Column.list()
          .strings("network", "learns")
          .doubles(SCORES.toArray(String[]::new))
          .doubles(SCORES.stream().map(score -> "linear_" + score).toArray(String[]::new))
          .build();

  private final Scenario scenario;
  private final RunFolder folder;

  /** A row of the table. Its scores are the network's and then the baseline's. */
  private record Row(String name, Learns learns, List<Double> scores) {}

  public Evaluate(Scenario scenario, RunFolder folder) {
    this.scenario = scenario;
    this.folder = folder;
  }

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
    List<String> inputs = new ArrayList<>(List.of("samples"));
    inputs.addAll(StoredControllers.inputs(scenario, trained()));
    return inputs;
  }

  @Override
  public boolean followsInputs() {
    return true;
  }

  @Override
  public void write(StageContext context, Draft draft) {
    Map<String, Network> networks = usableNetworks(draft);
    SampleSplit test = new SampleSplit(context, scenario.model().shape(), "test");
    JavaRDD<SampleBlock> all = test.blocks(test.rows(), (int) (test.rows() / ROWS_PER_TASK) + 2);
    all.setName("test samples").persist(StorageLevel.MEMORY_AND_DISK());
    List<Row> rows;
    try {
      rows = scoreAll(context, networks, all, test.blocks(CLOSED_LOOP_PAIRS, 2));
    } finally {
      if (!all.context().isStopped()) {
        all.unpersist(false);
      }
    }
    Tables.write(
        context.storage(),
        Tables.part(draft.root(), 0),
        COLUMNS,
        table -> rows.forEach(row -> put(table, row)));
    sumUp(rows, draft);
  }

  private List<Row> scoreAll(
      StageContext context,
      Map<String, Network> networks,
      JavaRDD<SampleBlock> all,
      JavaRDD<SampleBlock> few) {
    Model model = scenario.model();
    SampleSplit train = new SampleSplit(context, model.shape(), "train");
    PairOutcomes exact = PairOutcomes.follow(few, model, Controllers.exact(model));
    Map<Learns, List<Double>> baselines = new EnumMap<>(Learns.class);
    List<Row> rows = new ArrayList<>();
    networks.forEach(
        (name, network) -> {
          context.progress().update("fit: " + name);
          List<Double> scores = new ArrayList<>(score(network, all, few, exact));
          scores.addAll(
              baselines.computeIfAbsent(
                  network.learns() == Learns.GAIN ? Learns.CONTROL : network.learns(),
                  learns -> score(baseline(context, train, learns), all, few, exact)));
          rows.add(new Row(name, network.learns(), scores));
        });
    return rows;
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

  private List<Double> score(
      Network network, JavaRDD<SampleBlock> all, JavaRDD<SampleBlock> few, PairOutcomes exact) {
    Model model = scenario.model();
    Controller controller = network.controller(model);
    Fit fit = Fit.measure(all, model, network.learns(), controller);
    PairOutcomes.Comparison loop = PairOutcomes.follow(few, model, controller).against(exact);
    return List.of(fit.r2(), fit.mse(), fit.mrePercent(), loop.costRatio(), loop.divergedShare());
  }

  private static void put(TableWriter table, Row row) {
    table.putString(row.name()).putString(row.learns().key());
    row.scores().forEach(table::putDouble);
    table.endRow();
  }

  private static void sumUp(List<Row> rows, Draft draft) {
    Map<String, Map<String, Double>> fit = new LinkedHashMap<>();
    for (Row row : rows) {
      Map<String, Double> scores = new LinkedHashMap<>();
      for (int i = 0; i < row.scores().size(); i++) {
        // JSON has no NaN.
        double score = row.scores().get(i);
        scores.put(COLUMNS.get(2 + i).name(), Double.isFinite(score) ? score : null);
      }
      fit.put(row.name(), scores);
      double diverged = row.scores().get(SCORES.indexOf("diverged_share"));
      if (diverged > 0) {
        draft.warn(
            String.format(
                Locale.ROOT,
                "%.1f%% of the test pairs diverge in closed loop under %s",
                100 * diverged,
                row.name()));
      }
    }
    draft.detail("fit", fit);
  }
}
