package dev.kinetic.jobs.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.jobs.results.Advice;
import dev.kinetic.jobs.results.BorrowedNetwork;
import dev.kinetic.jobs.results.Conditions;
import dev.kinetic.jobs.results.ControllerLabel;
import dev.kinetic.jobs.results.ControllerLabel.Role;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.jobs.results.Standings;
import dev.kinetic.jobs.results.Standings.Entry;
import dev.kinetic.jobs.results.Words;
import dev.kinetic.jobs.results.Yardstick;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Release;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Gathers a run's page from the outputs that its folder holds. */
final class RunReader {
  private final RunFolder folder;
  private final Scenario scenario;
  private final Problem problem;
  private final Inventory inventory;
  private final Standings standings;
  private final Aim aim;

  /** The simulations that the headline compares, the cheapest first. */
  private final List<Entry> ranking;

  RunReader(RunFolder folder, Scenario scenario) {
    this.folder = folder;
    this.scenario = scenario;
    problem = scenario.problem();
    inventory = new Inventory(folder, scenario);
    if (inventory.outputs().isEmpty()) {
      throw new InputException(
          folder
              + " holds no output of this scenario to report on; run it first, or give its --out"
              + inventory.warnings().stream().findFirst().map(why -> ". " + why).orElse(""));
    }
    standings = new Standings(inventory.outputs().values());
    aim =
        Aim.of(
            scenario,
            Stream.of(
                    scenario.meanField().controllers(),
                    inventory.in(Outputs.SIMULATIONS).keySet(),
                    triedAcrossRanges())
                .<String>flatMap(Collection::stream)
                .toList());
    ResolvedKeys current = scenario.keys().conditions();
    List<Conditions> all = standings.entries().stream().map(Entry::conditions).toList();
    ranking =
        Stream.concat(all.stream().filter(each -> each.keys().equals(current)), all.stream())
            .findFirst()
            .map(standings::ranking)
            .orElse(List.of());
  }

  RunData read(Resolution resolution) {
    List<SimulationView> simulations =
        standings.entries().stream()
            .map(
                entry ->
                    SimulationView.read(
                        entry,
                        standings,
                        tables(Outputs.SIMULATIONS, entry.name()),
                        problem,
                        resolution))
            .toList();
    List<MeanFieldView> meanField =
        tables(Outputs.MEAN_FIELD)
            .map(found -> MeanFieldView.read(found, resolution))
            .orElse(List.of());
    List<FitView> fit = tables(Outputs.FIT).map(FitView::read).orElse(List.of());
    Optional<CalibrationView> calibration = tables(Outputs.CALIBRATION).map(CalibrationView::read);
    Optional<RobustnessView> robustness = tables(Outputs.ROBUSTNESS).map(RobustnessView::read);
    List<ControllerLabel> controllers = controllers(meanField);
    List<String> warnings = new ArrayList<>(scenario.warnings());
    warnings.addAll(inventory.warnings());
    warnings.addAll(standings.warnings(standings.entries()));
    ModelFigures figures = new ModelFigures(folder, scenario, inventory, resolution, warnings::add);
    return new RunData(
        scenario.name(),
        Release.version(),
        Stream.concat(
                inventory.holdsOnlyCalibration()
                    ? Stream.empty()
                    : answer(simulations, meanField, fit, robustness).stream(),
                calibration.map(CalibrationView::finding).stream())
            .toList(),
        ranking.stream().flatMap(entry -> Advice.on(entry, standings).stream()).toList(),
        new Facts(
                calibration
                    .filter(fitted -> inventory.holdsOnlyCalibration())
                    .map(fitted -> scenario.keys().with(fitted.parameters()))
                    .orElse(scenario.keys()),
                aim)
            .ofRun(simulations),
        problem.shape().order(),
        problem.shape().dimension(),
        problem.hasNoise(),
        problem.domain().axes().stream().limit(2).toList(),
        aim,
        controllers,
        ranking.isEmpty() ? "" : ranking.get(0).name(),
        yardstick().map(RunReader::optimum).orElse(null),
        simulations,
        figures.landscape(simulations),
        simulations.stream()
            .filter(view -> isPolicy(view.name()))
            .flatMap(
                view -> figures.policy(view, tables(Outputs.SIMULATIONS, view.name())).stream())
            .toList(),
        pairControllers(controllers).flatMap(name -> figures.pair(name).stream()).toList(),
        meanField,
        calibration.orElse(null),
        robustness.orElse(null),
        BorrowedNetwork.all(folder, scenario),
        inventory.in(Outputs.NETWORKS).keySet().stream()
            .map(name -> NetworkView.read(name, tables(Outputs.NETWORKS, name), resolution))
            .toList(),
        fit,
        inventory.outputs().entrySet().stream()
            .map(output -> new RunData.Timing(output.getKey(), output.getValue().seconds()))
            .toList(),
        warnings,
        new Facts(scenario.keys(), aim).settings());
  }

  private List<String> answer(
      List<SimulationView> simulations,
      List<MeanFieldView> meanField,
      List<FitView> fit,
      Optional<RobustnessView> robustness) {
    List<Findings.Result> results = new ArrayList<>();
    for (Entry entry : ranking) {
      SimulationView view = simulations.get(standings.entries().indexOf(entry));
      results.add(
          new Findings.Result(label(view.name()), view.cost(), view.ending(), view.observables()));
    }
    Map<String, Double> meanFieldCosts = new LinkedHashMap<>();
    meanField.forEach(view -> meanFieldCosts.put(view.name(), view.cost()));
    List<String> unseen = problem.unseenByPairLaw();
    return new Findings(aim, results, yardstick(), unseen, meanFieldCosts, fit)
        .sentences(robustness.map(RobustnessView::finding));
  }

  private Optional<Yardstick> yardstick() {
    return ranking.isEmpty()
        ? inventory.find(Outputs.OPTIMUM).flatMap(Yardstick::of)
        : standings.yardstick(ranking.get(0));
  }

  private static RunData.Optimum optimum(Yardstick yardstick) {
    JsonNode details = yardstick.source().details();
    String note =
        yardstick.isMeanField()
            ? "The mean-field optimum is that of infinitely many agents, on a grid."
            : "The optimum steers every agent separately, in %s of %s. It is a local one, and no proof."
                .formatted(
                    Words.count(details.path("clouds").asLong(), "cloud"),
                    Words.count(details.path("agents").asLong(), "agent"));
    return new RunData.Optimum(yardstick.name(), yardstick.cost(), note);
  }

  /**
   * One pair says something only of laws for pairs, on the way to a goal that both can steer to.
   */
  private Stream<String> pairControllers(List<ControllerLabel> controllers) {
    if (inventory.holdsOnlyCalibration() || aim.goal() == null || problem.actuation().size() > 0) {
      return Stream.empty();
    }
    return controllers.stream()
        .filter(
            controller ->
                switch (controller.role()) {
                  case UNCONTROLLED, PAIR_LAW -> true;
                  case REGISTERED -> ControllerRegistry.find(controller.name()).isPresent();
                  case IMITATION -> inventory.in(Outputs.NETWORKS).containsKey(controller.name());
                  case BORROWED ->
                      scenario.learns(controller.name()).filter(Learns::needsSamples).isPresent();
                  case POLICY, RECEDING, OPTIMAL -> false;
                })
        .map(ControllerLabel::name);
  }

  private List<ControllerLabel> controllers(List<MeanFieldView> meanField) {
    return Stream.<Collection<String>>of(
            List.of(ControllerRegistry.NONE.name(), ControllerRegistry.EXACT.name()),
            scenario.networks().keySet(),
            scenario.controllers().keySet(),
            inventory.in(Outputs.NETWORKS).keySet(),
            inventory.in(Outputs.SIMULATIONS).keySet(),
            meanField.stream().map(MeanFieldView::name).toList(),
            triedAcrossRanges())
        .flatMap(Collection::stream)
        .distinct()
        .map(this::label)
        .toList();
  }

  private List<String> triedAcrossRanges() {
    List<String> names = new ArrayList<>();
    inventory
        .find(Outputs.ROBUSTNESS)
        .ifPresent(
            found -> found.details().path("controllers").fieldNames().forEachRemaining(names::add));
    return names;
  }

  private boolean isPolicy(String name) {
    Role role = label(name).role();
    return role == Role.POLICY
        || (role == Role.BORROWED && scenario.learns(name).equals(Optional.of(Learns.POLICY)));
  }

  /** A network is what it was trained as, or else what the scenario says. */
  private ControllerLabel label(String name) {
    return inventory.in(Outputs.NETWORKS).containsKey(name)
        ? standings.label(name)
        : ControllerLabel.of(name, scenario.keys());
  }

  private Optional<OutputTables> tables(String output) {
    return inventory.find(output).map(found -> new OutputTables(folder, found));
  }

  private OutputTables tables(String group, String name) {
    return tables(group + "/" + name).orElseThrow();
  }
}
