package dev.kinetic.jobs.report;

import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.jobs.results.ControllerLabel;
import dev.kinetic.jobs.results.ControllerLabel.Role;
import dev.kinetic.jobs.results.Words;
import dev.kinetic.jobs.results.Yardstick;
import dev.kinetic.spark.settings.MeanFieldSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What a run found, in plain words: a headline, and the sentences that follow it.
 *
 * @param ranking the simulations that can be compared, the cheapest first
 * @param unseen what the exact controller does not see of the problem
 * @param meanField each controller's cost in the mean field
 */
record Findings(
    Aim aim,
    List<Result> ranking,
    Optional<Yardstick> yardstick,
    List<String> unseen,
    Map<String, Double> meanField,
    List<FitView> fit) {

  /** One simulation, with the last values of its observables. */
  record Result(
      ControllerLabel controller, double cost, Ending ending, Map<String, Double> observables) {}

  /** With what was found across the uncertain ranges. */
  List<String> sentences(Optional<String> robustness) {
    List<String> sentences = new ArrayList<>();
    if (!ranking.isEmpty() && !aim.hasCost()) {
      return List.of(ofModel(ranking.get(0)));
    }
    if (!ranking.isEmpty()) {
      sentences.add(headline());
      ofOthers().ifPresent(sentences::add);
      ofGoal().ifPresent(sentences::add);
      ofUnseen().ifPresent(sentences::add);
    }
    yardstick.filter(each -> !each.isMeanField()).map(this::ofOptimum).ifPresent(sentences::add);
    if (!meanField.isEmpty()) {
      sentences.add(ofMeanField());
    }
    robustness.ifPresent(sentences::add);
    if (sentences.isEmpty()) {
      sentences.add("No population has been simulated yet.");
      fit.stream()
          .min(Comparator.comparingDouble(FitView::error))
          .map(
              best ->
                  "The closest network is %s, with a mean relative error of %s%%."
                      .formatted(best.name(), Words.number(best.error(), 3)))
          .ifPresent(sentences::add);
    }
    return sentences;
  }

  private String headline() {
    Result best = ranking.get(0);
    String cost = Words.number(best.cost, 4);
    String gap = yardstick.map(each -> ", " + distance(best.cost, each)).orElse("");
    if (ranking.size() == 1) {
      return Words.capitalised(under(best)) + " the cost is " + cost + gap + ".";
    }
    String subject =
        best.controller.role() == Role.UNCONTROLLED
            ? "Leaving the population alone"
            : Words.capitalised(best.controller.description());
    return subject + " does best: it costs " + cost + gap + ".";
  }

  /** A cost a little under the optimum has met it, and has not beaten it. */
  private static String distance(double cost, Yardstick yardstick) {
    double percent = Words.percentAbove(cost, yardstick.cost());
    return percent < 0 && percent > -1
        ? "within " + Words.percent(-percent) + " of the " + yardstick.name()
        : yardstick.comparison(cost);
  }

  private Optional<String> ofOthers() {
    Map<String, Double> costs = new LinkedHashMap<>();
    ranking.stream().skip(1).forEach(other -> costs.put(other.controller.name(), other.cost));
    Result best = ranking.get(0);
    return costs.isEmpty()
        ? Optional.empty()
        : Optional.of(against(best.controller.description(), best.cost, costs));
  }

  /** What the best controller achieves, beside what happens without one. */
  private Optional<String> ofGoal() {
    Aim.Goal goal = aim.goal();
    if (goal == null) {
      return Optional.empty();
    }
    Result best = ranking.get(0);
    StringBuilder text = new StringBuilder(Words.capitalised(under(best)));
    text.append(" the population ").append(outcome(goal, best.ending)).append('.');
    ranking.stream()
        .skip(1)
        .filter(other -> other.controller.role() == Role.UNCONTROLLED)
        .forEach(alone -> text.append(" Without control it " + outcome(goal, alone.ending) + "."));
    return Optional.of(text.toString());
  }

  private Optional<String> ofUnseen() {
    boolean matters =
        ranking.stream()
            .map(result -> result.controller.role())
            .anyMatch(role -> role == Role.PAIR_LAW || role == Role.IMITATION);
    String law = Words.capitalised(ControllerRegistry.EXACT.description());
    return matters && !unseen.isEmpty()
        ? Optional.of(law + " does not see " + Words.list(unseen) + ".")
        : Optional.empty();
  }

  private String ofModel(Result only) {
    List<String> values = new ArrayList<>();
    only.observables.forEach((name, last) -> values.add(name + " = " + Words.number(last, 4)));
    if (values.isEmpty() && aim.hasMoments()) {
      values.add("a variance of " + Words.number(only.ending.finalVariance(), 4));
    }
    return values.isEmpty()
        ? "The population was left to itself."
        : "Left to itself, the population ends with " + Words.brief(values) + ".";
  }

  private String ofOptimum(Yardstick optimum) {
    String lead = "The optimum costs " + Words.number(optimum.cost(), 4);
    if (optimum.hasInterval()) {
      lead +=
          ", with a 95%% interval from %s to %s"
              .formatted(Words.number(optimum.lower(), 4), Words.number(optimum.upper(), 4));
    }
    boolean isBeaten = !ranking.isEmpty() && ranking.get(0).cost < optimum.cost();
    return lead + (isBeaten ? ". It is a local one, and simulations are noisy." : ".");
  }

  private String ofMeanField() {
    Map<String, Double> others = new LinkedHashMap<>(meanField);
    boolean hasOptimal = others.containsKey(MeanFieldSettings.OPTIMAL);
    String best =
        hasOptimal
            ? MeanFieldSettings.OPTIMAL
            : others.entrySet().stream().min(Map.Entry.comparingByValue()).orElseThrow().getKey();
    double least = Objects.requireNonNull(others.remove(best));
    String subject = hasOptimal ? "the optimal control of the whole population" : best;
    String lead = "In the mean field, " + subject + " costs " + Words.number(least, 4) + ".";
    return others.isEmpty() ? lead : lead + " " + against("that", least, others);
  }

  private static String under(Result result) {
    return result.controller.role() == Role.UNCONTROLLED
        ? "without control"
        : "under " + result.controller.description();
  }

  private static String outcome(Aim.Goal goal, Ending ending) {
    Double time = ending.reachedAt();
    if (time != null) {
      return "reaches " + goal.name() + " by t = " + Words.number(time, 3);
    }
    double share = ending.finalDistance() / ending.initialDistance();
    if (!Double.isFinite(share)) {
      return "ends at a %s of %s, having started at 0"
          .formatted(goal.gap(), Words.number(ending.finalDistance(), 3));
    }
    String size =
        share < 2 ? Words.number(100 * share, 3) + "% of" : Words.number(share, 3) + " times";
    return "ends at " + size + " its initial " + goal.gap();
  }

  /** Controllers whose costs read the same share a phrase, and many phrases become a range. */
  private static String against(String name, double reference, Map<String, Double> costs) {
    Map<String, List<String>> names = new LinkedHashMap<>();
    costs.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .forEach(
            cost ->
                names
                    .computeIfAbsent(
                        Words.comparison(cost.getValue(), reference), key -> new ArrayList<>())
                    .add(cost.getKey()));
    List<String> phrases = new ArrayList<>();
    names.forEach(
        (comparison, alike) ->
            phrases.add(
                Words.brief(alike) + (alike.size() == 1 ? " costs " : " cost ") + comparison));
    if (phrases.size() > 4) {
      phrases.subList(2, phrases.size() - 1).clear();
      phrases.add("the rest lie in between");
    }
    return "Against " + name + ", " + String.join("; ", phrases) + ".";
  }
}
