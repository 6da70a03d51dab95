package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Where a policy finds its inputs. It reads a <em>table</em>, which has the columns of an agent's
 * row and then one for each result of its formulas.
 *
 * @param columns that of the table for each input. The time has none, and −1 stands for it.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record Sight(Shape shape, AgentFormulas formulas, int[] columns) implements Serializable {
  /** Refuses a column that agents lack, a faulty formula, and one that looks at a partner. */
  static Sight of(List<PolicyInput> inputs, Language language) {
    Shape shape = language.shape();
    List<String> names = shape.rowNames();
    List<Formula> formulas = new ArrayList<>();
    Map<String, Integer> firstColumns = new LinkedHashMap<>();
    int[] columns = new int[inputs.size()];
    int width = names.size();
    for (int index = 0; index < columns.length; index++) {
      PolicyInput input = inputs.get(index);
      if (input.isFormula()) {
        Formula formula = new Formula("sees", input.source());
        boolean isPerAxis = language.usesAxis(formula);
        if (firstColumns.putIfAbsent(input.source(), width) == null) {
          formulas.add(formula);
          width += isPerAxis ? shape.dimension() : 1;
        }
        if (isPerAxis && !input.hasAxis()) {
          throw new InputException("the policy's input " + input.source() + " lacks its axis");
        }
        columns[index] =
            firstColumns.getOrDefault(input.source(), 0) + (isPerAxis ? input.axis() : 0);
      } else {
        columns[index] = names.indexOf(input.source());
        if (columns[index] < 0 && !input.isTime()) {
          throw new InputException(
              "the policy reads " + input.source() + ", but agents have only " + names);
        }
      }
    }
    AgentFormulas compiled = language.expand(formulas);
    if (compiled.seesPartner()) {
      String text =
          formulas.stream()
              .filter(one -> language.expand(List.of(one)).seesPartner())
              .findFirst()
              .orElseThrow()
              .text();
      throw new InputException(
          ("\"" + text + "\" looks at a partner, and a policy has none; write ")
              + ("others(" + text + ") for its mean over the other agents, or give a range too"));
    }
    return new Sight(shape, compiled, columns);
  }

  /** The count of the table's columns. */
  int width() {
    return shape.rowWidth() + formulas.size();
  }
}
