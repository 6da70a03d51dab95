package dev.kinetic.core.sample;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A random sample of a population, group by group, from which training, the optimum and the
 * pictures take their agents. The order of a file's rows favours no agent, and a group is there
 * however rare it is. Immutable.
 */
public final class AgentSample implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_NUMBERS = 1 << 22;

  /** A law is drawn so often to find its rare groups. */
  private static final int DRAWS_FOR_GROUPS = 1 << 20;

  /** A group is rare under this part of an equal share, and then gets the second part of one. */
  private static final double RARE = 1.0 / 8;

  private static final double ROOM_FOR_RARE = 1.0 / 2;

  private final Shape shape;
  private final List<Group> groups;

  /** That under which a law drew the agents, if one did. */
  private final long seed;

  private AgentSample(Shape shape, List<Group> groups, long seed) {
    this.seed = seed;
    this.shape = shape;
    this.groups = groups;
  }

  /** About {@code most} of these very agents, or fewer of long rows. It reads them all once. */
  public static AgentSample of(Problem problem, Population population, int most, long key) {
    Shape shape = population.shape();
    int kept = Math.min(most, MOST_NUMBERS / shape.rowWidth());
    // The first agents of a law are as good as any, unless a rare group must be looked for.
    Population read =
        population instanceof DrawnPopulation drawn && !GroupScan.hasGroups(problem)
            ? new DrawnPopulation(shape, Math.min(kept, drawn.size()), drawn.seed(), drawn.law())
            : population;
    long seed = population instanceof DrawnPopulation drawn ? drawn.seed() : 0;
    return new AgentSample(shape, GroupScan.of(problem, read, kept, key), seed);
  }

  /** The same, but a law is drawn afresh, so that neither its count nor its agents matter. */
  public static AgentSample ofLaw(Problem problem, Population population, int most, long key) {
    Population source =
        population instanceof DrawnPopulation drawn
            ? new DrawnPopulation(drawn.shape(), Math.max(most, DRAWS_FOR_GROUPS), key, drawn.law())
            : population;
    return of(problem, source, most, key);
  }

  /**
   * Up to so many agents of each group of a law's sample, drawn again from the same random numbers
   * under another law. An agent may then be of another kind, but the groups still are a stratified
   * sample, and no rare one has to be looked for.
   */
  public AgentSample redrawn(Problem problem, Distribution law, int most, long key) {
    Population other =
        problem.domain().admit(new DrawnPopulation(shape, Integer.MAX_VALUE, seed, law));
    double[] row = new double[shape.rowWidth()];
    List<Group> again = new ArrayList<>();
    for (Group group : groups) {
      int first =
          (int)
              (Keys.uniform(Keys.child(Keys.stream(key, "redrawn"), again.size())) * group.size());
      int[] ids = new int[Math.min(most, group.size())];
      double[] rows = new double[ids.length * row.length];
      for (int agent = 0; agent < ids.length; agent++) {
        ids[agent] = group.ids()[(first + agent) % group.size()];
        other.read(ids[agent], 1, row);
        System.arraycopy(row, 0, rows, agent * row.length, row.length);
      }
      again.add(new Group(group.share(), ids, rows));
    }
    return new AgentSample(shape, again, seed);
  }

  public int size() {
    return groups.stream().mapToInt(Group::size).sum();
  }

  /** Whether a cloud holds some group beyond its share, and so needs weights. */
  public boolean hasRareGroup() {
    return isRare(groups.get(0));
  }

  public double rarestShare() {
    return groups.get(0).share();
  }

  /** A random cloud of at most {@link #size} agents, none twice. */
  public WeightedCloud deal(int agents, long key) {
    return cloud(
        agents,
        hasRareGroup(),
        key,
        (group, count, groupKey) -> {
          int first = (int) (Keys.uniform(groupKey) * group.size());
          int width = shape.rowWidth();
          double[] rows = new double[count * width];
          for (int agent = 0; agent < count; agent++) {
            System.arraycopy(
                group.rows(), (first + agent) % group.size() * width, rows, agent * width, width);
          }
          return rows;
        });
  }

  /** Gives clouds whose moments are the sample's. Setting it up takes a pass over the sample. */
  public Balanced balanced() {
    List<MomentMatching> matchers =
        groups.stream().map(group -> new MomentMatching(group, shape)).toList();
    return (agents, key) ->
        cloud(
            agents,
            /* mayWeigh= */ true,
            key,
            (group, count, groupKey) -> matchers.get(groups.indexOf(group)).pick(count, groupKey));
  }

  /** A source of clouds that stand for the population far better than random ones do. */
  public interface Balanced {
    /** A cloud of at most {@link #size} agents. */
    WeightedCloud pick(int agents, long key);
  }

  /** Agents drawn independently, as from the population's law. One may come twice. */
  public Population draw(int agents, long key) {
    int width = shape.rowWidth();
    double[] rows = new double[agents * width];
    for (int agent = 0; agent < agents; agent++) {
      double rest = Keys.uniform(Keys.child(key, 2L * agent));
      int index = 0;
      while (index < groups.size() - 1 && rest >= groups.get(index).share()) {
        rest -= groups.get(index++).share();
      }
      Group group = groups.get(index);
      int row = (int) (Keys.uniform(Keys.child(key, 2L * agent + 1)) * group.size());
      System.arraycopy(group.rows(), row * width, rows, agent * width, width);
    }
    return new Rows(shape, rows);
  }

  /**
   * One agent.
   *
   * @param id its place in the population
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  public record Agent(int id, double[] row) {}

  /** Up to so many agents to show, in an order in which the first few hold every group. */
  public List<Agent> toShow(int most) {
    double[] parts = parts(/* isWeighted= */ true);
    int[] taken = new int[groups.size()];
    List<Agent> shown = new ArrayList<>();
    int width = shape.rowWidth();
    for (int left = Math.min(most, size()); left > 0; left--) {
      int next = -1;
      for (int index = 0; index < taken.length; index++) {
        boolean isDue = next < 0 || taken[index] / parts[index] < taken[next] / parts[next];
        next = taken[index] < groups.get(index).size() && isDue ? index : next;
      }
      Group group = groups.get(next);
      int row = taken[next]++;
      double[] values = Arrays.copyOfRange(group.rows(), row * width, (row + 1) * width);
      shown.add(new Agent(group.ids()[row], values));
    }
    return shown;
  }

  private interface Choice {
    /** The rows of so many different agents of a group. */
    double[] of(Group group, int count, long key);
  }

  private WeightedCloud cloud(int wanted, boolean mayWeigh, long key, Choice choice) {
    int agents = Math.min(wanted, size());
    boolean isWeighted = mayWeigh && agents >= groups.size();
    int[] counts = counts(agents, isWeighted, Keys.uniform(Keys.child(key, -1)));
    WeightedCloud cloud = WeightedCloud.empty(shape.rowWidth(), agents);
    int filled = 0;
    for (int index = 0; index < counts.length; index++) {
      Group group = groups.get(index);
      double weight = isWeighted ? group.share() / counts[index] : 1.0 / agents;
      double[] rows = choice.of(group, counts[index], Keys.child(key, index));
      for (int row = 0; row < counts[index]; row++) {
        cloud.insert(filled++, rows, row, weight, Keys.child(key, -2));
      }
    }
    return cloud;
  }

  /** Each group's agents in a cloud. They are rounded at random, and so right on average. */
  private int[] counts(int agents, boolean isWeighted, double rounding) {
    double[] parts = parts(isWeighted);
    int least = isWeighted ? 1 : 0;
    int[] counts = new int[parts.length];
    double reached = rounding;
    int missing = agents;
    for (int index = 0; index < counts.length; index++) {
      int before = (int) reached;
      reached += parts[index] * (agents - least * counts.length);
      int due = Math.min(least + (int) reached - before, missing);
      counts[index] = Math.min(due, groups.get(index).size());
      missing -= counts[index];
    }
    for (int index = counts.length - 1; missing > 0; index--) {
      int more = Math.min(missing, groups.get(index).size() - counts[index]);
      counts[index] += more;
      missing -= more;
    }
    return counts;
  }

  /** Each group's part of a cloud. */
  private double[] parts(boolean isWeighted) {
    double[] parts =
        groups.stream()
            .mapToDouble(
                one -> isWeighted && isRare(one) ? ROOM_FOR_RARE / groups.size() : one.share())
            .toArray();
    double sum = Arrays.stream(parts).sum();
    return Arrays.stream(parts).map(part -> part / sum).toArray();
  }

  private boolean isRare(Group group) {
    return group.share() < RARE / groups.size();
  }

  /** Agents in memory, row after row. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  public record Rows(Shape shape, double[] all) implements Population {
    @Override
    public int size() {
      return all.length / shape.rowWidth();
    }

    @Override
    public void read(int first, int count, double[] rows) {
      System.arraycopy(all, first * shape.rowWidth(), rows, 0, count * shape.rowWidth());
    }
  }
}
