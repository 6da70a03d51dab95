package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.sample.WeightedCloud;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The scales of a family's initial agents. They serve only for linear laws, which do not depend on
 * them, and from which a {@link Survey} starts.
 */
public final class Outset implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int AGENTS_FOR_THE_MEAN = 4096;

  final Scales scales;

  /** The extent of each column of a row, in the first member. */
  final List<Extent> rows;

  /**
   * For a policy that sees these {@link Inputs}.
   *
   * @throws InputException if one of them is not finite at the start
   */
  public Outset(Family family, List<PolicyInput> sees, long key) {
    CloudPlan middle = family.middle();
    int agents = middle.isQuadratic(sees) ? middle.agents() : AGENTS_FOR_THE_MEAN;
    List<List<Extent>> extents = new ArrayList<>();
    List<LinearLaw.Start> starts = new ArrayList<>();
    for (Family.Member member : family.surveyed()) {
      CloudPlan plan = family.clouds(member, agents, key);
      WeightedCloud cloud = plan.pool().deal(agents, key);
      List<double[][]> path = Collections.singletonList(cloud.columns());
      List<Extent> ofRows = Extents.ofRows(path, plan.problem().shape(), 1, 1);
      extents.add(Extents.ofInputs(sees, plan, cloud, path, ofRows));
      starts.add(new LinearLaw.Start(plan.problem(), cloud, ofRows));
    }
    rows = starts.get(0).rows();
    List<PolicyInput> inputs = Scales.standardised(sees, extents);
    double control =
        rows.get(middle.problem().shape().drivenOffset()).spread() / middle.time().dt(0);
    scales =
        new Scales(
            middle.problem().objective(),
            middle.time(),
            inputs,
            control,
            LinearLaw.fit(inputs, starts));
  }
}
