package dev.kinetic.jobs.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys of a problem, as a scenario gives them. */
class ProblemKeysTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          model.force = [1, 2, 3] | model.force: has 3 values, but the dimension is 2
          model.noise = "1 / 0" | model.noise: column 1: its value is not finite
          model.noise = [0, "sqrt(-1)"] | model.noise: column 1: its value is not finite
          model.actuation = leader | model.actuation: column 1: unknown name 'leader'
          cost.running = [1, 2] | cost.running: must be one formula
          model.traits.speed = 1 | model.traits.speed: has the name of a variable
          model.traits { a = 1, A = 2 } | model.traits.a: differs from another name only in letter case
          model.traits."a b" = 1 | model.traits.a b: a name is up to 64 letters
          simulation.initial.traits.leder = 1, model.traits.leader = 0 | is no trait; declare it under model.traits; did you mean leader?
          model.domain { box = [1, 1], boundary = periodic } | model.domain.box: is empty on axis 1
          model.domain.boundary = periodic | model.domain.boundary: needs model.domain.box
          model.domain { box = [0, 1], boundary = [open, wall] } | model.domain.boundary: must be one of
          model.domain { box = [0, 1], boundary = reflecting }, simulation.initial.position.normal {} | simulation.initial.position: agent
          cost.target = ["x1", 0] | cost.target: column 1: unknown name 'x1'; the formula sees t
          cost.target = consenus | cost.target: must be consensus
          cost.target = "mean(x1)" | cost.target: column 1: mean sees the population, but this formula sees t
          cost.running = "1 + x^2" | cost.running: column 5: x is the coordinate on the present axis, and there is none here; write x1, or sum(...)
          model { formulas.gap = "v_other - v", actuation = gap } | model.formulas.gap: column 1: v_other is the coordinate on the present axis, and there is none here (in model.actuation, which uses it)
          model.formulas { a = "1 + b", b = "mean(c)", c = "a_other" } | model.formulas.c: column 1: named formulas go in a circle: a uses b uses c uses a
          model.formulas.unused = "1 +" | model.formulas.unused: column 4: expected a number
          model.formulas.v = 1 | model.formulas.v: has the name of a variable
          model.force = "others(1, x1)" | model.force: column 11: the range of others must be a positive constant
          model { force = "others(1, reach)", parameters.reach = 0 } | model.force: column 11: the range of others must be a positive constant
          model.force = "others(1, 1 + t)" | model.force: column 11: the range of others must be a positive constant
          model.force = "others(1, 1 / 0)" | model.force: column 11: the range of others must be a positive constant
          model.force = "mean(x, 1)" | model.force: column 7: expected ')' to close the mean of column 1
          cost.control-limit = 0 | cost.control-limit: must be positive
          observables.a = "others(1, 1)" | observables.a: column 1: others has a value for each agent; write mean(others(...))
          observables.a = "x1" | observables.a: column 1: unknown name 'x1'; the formula sees t, the agents only inside mean
          observables.cost = "mean(x1)" | observables.cost: has the name of a column of stats
          model.parameters.sigma = 1 | model.parameters.sigma: unknown key
          """)
  void aFaultNamesItsKeyAndItsCause(String keys, String message) {
    assertThatThrownBy(() -> read(keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aNewKeyAtItsDefaultChangesNoStoredSetting() {
    String defaults =
        """
        model { force = [0, "0.0"], noise = 0, actuation = 1, traits {}, domain.boundary = open }
        cost { terminal = 0, control-l1 = 0, control-limit = none }, observables {}
        simulation.initial.traits {}
        """;
    assertThat(read(defaults).keys()).isEqualTo(read("").keys());
  }

  @Test
  void aBuiltInModelTakesFurtherParametersForItsFormulas() {
    assertThat(
            read("model { parameters.sigma = 0.1, noise = \"sigma * beta\" }")
                .problem()
                .noise()
                .is(0, 0.1))
        .isTrue();
  }

  @Test
  void aTraitThatAParameterHidesIsWarnedOf() {
    assertThat(read("model.traits.beta = 1").warnings())
        .singleElement()
        .asString()
        .contains("model.traits.beta", "the parameter");
  }

  @Test
  void aGroupsTraitsWinOverTheOuterOnesAndThoseOverTheDefaults() {
    Scenario scenario =
        read(
            """
            model { traits { a = 1, b = 2, c = 3 }, domain { box = [10, 11], boundary = reflecting } }
            simulation.initial { traits { b = 4, c = 5 }, mixture = [{ traits.c.uniform = [6, 7] }] }
            """);
    double[] row = new double[7];
    ((Initial.Drawn) scenario.simulation().initial()).population().read(0, 1, row);
    assertThat(row[0]).isBetween(10.0, 11.0);
    assertThat(Arrays.copyOfRange(row, 4, 6)).containsExactly(1, 4);
    assertThat(row[6]).isStrictlyBetween(6.0, 7.0);
  }

  private static Scenario read(String keys) {
    String text = "model { name = cucker-smale, dimension = 2 }\n" + keys;
    return ScenarioKeys.read("test", Section.root(ConfigFactory.parseString(text).root()));
  }
}
