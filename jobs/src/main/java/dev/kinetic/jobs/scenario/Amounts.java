package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigValue;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.FormulaException;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.numeric.Interval;
import java.util.List;

/** Reads the numbers of an initial law, each of which may be a formula in the parameters. */
record Amounts(Language language) {
  /**
   * A value, and what the resolved keys record of it: a formula stays its text there.
   *
   * @param <T> a number or a range
   */
  record Amount<T>(T value, Object written) {
    static <T> Amount<T> plain(T value) {
      return new Amount<>(value, value);
    }
  }

  Amount<Double> number(ConfigValue value) {
    if (Values.isNumber(value) || !(value.unwrapped() instanceof String text)) {
      return Amount.plain(Values.number(value));
    }
    try {
      return new Amount<>(language.constant(new Formula("", text)), text);
    } catch (FormulaException fault) {
      throw new InputException(Values.explain(fault), fault);
    }
  }

  Amount<Double> notNegative(ConfigValue value) {
    Amount<Double> amount = number(value);
    return require(amount.value() >= 0, amount, value, "at least 0");
  }

  Amount<Double> positive(ConfigValue value) {
    Amount<Double> amount = number(value);
    return require(amount.value() > 0, amount, value, "positive");
  }

  /** A range [lower, upper]. One number is a range of one point. */
  Amount<Interval> range(ConfigValue value) {
    List<Amount<Double>> ends = Values.ends(value, this::number);
    Amount<Double> lower = ends.get(0);
    Amount<Double> upper = ends.get(1);
    return new Amount<>(
        new Interval(lower.value(), upper.value()), List.of(lower.written(), upper.written()));
  }

  private static Amount<Double> require(
      boolean holds, Amount<Double> amount, ConfigValue value, String wanted) {
    if (holds) {
      return amount;
    }
    String fault = String.valueOf(Values.mismatch(value, wanted).getMessage());
    throw new InputException(
        Values.isNumber(value)
            ? fault
            : fault + ", which is " + ResolvedBlock.json(amount.value()));
  }
}
