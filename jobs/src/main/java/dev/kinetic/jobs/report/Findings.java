package dev.kinetic.jobs.report;

import dev.kinetic.core.model.Cost;
import dev.kinetic.spark.settings.MeanFieldSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What a run found, in plain words: a headline, and the sentences that follow it. */
final class Findings {
  private static final String NONE = "none";
  private static final String EXACT = "exact";

  /** The goal's name, and that of what is left to go. */
  private record Goal(String name, String gap) {
    static final Goal CONSENSUS = new Goal("consensus", "spread");
    static final Goal TARGET = new Goal("its target", "distance from the target");
  }

  private Findings() {}

  /** Each map is by controller, and may be empty. */
  static List<String> of(
      Cost cost, Map<String, Ending> endings, Map<String, Double> meanField, List<FitView> fit) {
    List<String> sentences = new ArrayList<>();
    if (!endings.isEmpty()) {
      sentences.addAll(ofSimulations(cost.isConsensus() ? Goal.CONSENSUS : Goal.TARGET, endings));
    }
    if (!meanField.isEmpty()) {
      sentences.add(ofMeanField(meanField));
    }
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

  private static List<String> ofSimulations(Goal goal, Map<String, Ending> endings) {
    String leader = leader(endings);
    Ending leading = Objects.requireNonNull(endings.get(leader));
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "%s the population %s, at a cost of %s."
            .formatted(subject(leader), outcome(goal, leading), Words.number(leading.cost(), 4)));
    if (leading.reachedAt() == null) {
      sentences.add("It " + remainder(goal, leading) + "; the goal is 1%.");
    }
    Ending none = endings.get(NONE);
    if (none != null && !leader.equals(NONE)) {
      sentences.add(
          "Without control it %s, and costs %s."
              .formatted(
                  none.reachedAt() == null ? remainder(goal, none) : outcome(goal, none),
                  Words.comparison(none.cost(), leading.cost())));
    }
    Map<String, Ending> others = new LinkedHashMap<>(endings);
    others.keySet().removeAll(List.of(NONE, leader));
    if (!others.isEmpty()) {
      sentences.add(ofGoals(goal, others) + " " + ofCosts(costs(others), leading.cost(), leader));
    }
    return sentences;
  }

  /** The controller that the headline is about: exact, or else the cheapest that steers. */
  private static String leader(Map<String, Ending> endings) {
    if (endings.containsKey(EXACT)) {
      return EXACT;
    }
    return endings.entrySet().stream()
        .filter(entry -> !entry.getKey().equals(NONE))
        .min(Comparator.comparingDouble(entry -> entry.getValue().cost()))
        .map(Map.Entry::getKey)
        .orElse(NONE);
  }

  private static String subject(String controller) {
    return switch (controller) {
      case NONE -> "Without control";
      case EXACT -> "Under the exact controller";
      default -> "Under the network " + controller;
    };
  }

  private static String outcome(Goal goal, Ending ending) {
    Double time = ending.reachedAt();
    return time == null
        ? "does not reach " + goal.name
        : "reaches " + goal.name + " by t = " + Words.number(time, 3);
  }

  private static String remainder(Goal goal, Ending ending) {
    double share = ending.finalDistance() / ending.initialDistance();
    if (!Double.isFinite(share)) {
      return "ends at a %s of %s, having started at 0"
          .formatted(goal.gap, Words.number(ending.finalDistance(), 3));
    }
    String size =
        share < 2 ? Words.number(100 * share, 3) + "% of" : Words.number(share, 3) + " times";
    return "ends at " + size + " its initial " + goal.gap;
  }

  private static String ofGoals(Goal goal, Map<String, Ending> networks) {
    List<String> reach = new ArrayList<>();
    List<String> miss = new ArrayList<>();
    networks.forEach((name, ending) -> (ending.reachedAt() == null ? miss : reach).add(name));
    if (reach.isEmpty()) {
      return "It does not reach " + goal.name + " under " + networksNamed(miss) + ".";
    }
    String but = miss.isEmpty() ? "" : ", but not under " + Words.list(miss);
    return "It reaches " + goal.name + " under " + networksNamed(reach) + but + ".";
  }

  private static String networksNamed(List<String> names) {
    return (names.size() == 1 ? "the network " : "the networks ") + Words.list(names);
  }

  private static String ofMeanField(Map<String, Double> costs) {
    Map<String, Double> others = new LinkedHashMap<>(costs);
    String best =
        costs.containsKey(MeanFieldSettings.OPTIMAL)
            ? MeanFieldSettings.OPTIMAL
            : costs.entrySet().stream().min(Map.Entry.comparingByValue()).orElseThrow().getKey();
    double least = Objects.requireNonNull(others.remove(best));
    others.remove(NONE);
    String subject =
        best.equals(MeanFieldSettings.OPTIMAL)
            ? "the optimal control of the whole population"
            : best;
    String lead = "In the mean field, " + subject + " costs " + Words.number(least, 4) + ".";
    return others.isEmpty() ? lead : lead + " " + ofCosts(others, least, "that");
  }

  /** Names the one controller, or the cheapest and the dearest of several. */
  private static String ofCosts(Map<String, Double> costs, double reference, String referenceName) {
    var byCost = costs.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList();
    var least = byCost.get(0);
    var most = byCost.get(byCost.size() - 1);
    String atLeast = Words.comparison(least.getValue(), reference);
    if (byCost.size() == 1) {
      return "Against %s, %s costs %s.".formatted(referenceName, least.getKey(), atLeast);
    }
    String atMost = Words.comparison(most.getValue(), reference);
    if (atLeast.equals(atMost)) {
      return "Against %s, each costs %s.".formatted(referenceName, atLeast);
    }
    if (atLeast.equals(Words.SAME_COST) || atMost.equals(Words.SAME_COST)) {
      var farthest = atLeast.equals(Words.SAME_COST) ? most : least;
      return "Against %s, they cost up to %s (%s)."
          .formatted(
              referenceName, Words.comparison(farthest.getValue(), reference), farthest.getKey());
    }
    return "Against %s, the costs run from %s (%s) to %s (%s)."
        .formatted(referenceName, atLeast, least.getKey(), atMost, most.getKey());
  }

  private static Map<String, Double> costs(Map<String, Ending> endings) {
    Map<String, Double> costs = new LinkedHashMap<>();
    endings.forEach((name, ending) -> costs.put(name, ending.cost()));
    return costs;
  }
}
