package dev.kinetic.core.policy;

import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.learning.JavaAlgebra;
import dev.kinetic.core.learning.SoapLayer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.numeric.Keys;
import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How a policy's weights go downhill. An <em>epoch</em> deals a few fresh clouds, each of a member
 * of the family, takes the cost's gradient back through all their steps, and makes one update.
 *
 * <p>It does without DL4J, whose two passes alone took 6,700 ns an agent-step on the default
 * network. A whole epoch on quasi-Morse takes under 600.
 *
 * @param usesSoap otherwise it is plain Adam
 */
public record Descent(Family family, boolean usesSoap) implements Serializable {
  private static final float MOMENTUM = 0.9f;
  private static final float MEMORY = 0.97f;
  private static final int EPOCHS_PER_BASIS = 10;

  /** To lower the worst cost, it measures every member's once in so many epochs. */
  private static final int EPOCHS_PER_LOOK = 4;

  /** Beyond so many axes the gain schedule must do most of the work, and takes longer steps. */
  private static final double AXES_THAT_LAYERS_CARRY = 10;

  /** A gradient counts for at most this many times the usual one. */
  private static final double MOST_SURPRISE = 2;

  /** The share of the usual gradient's size that each epoch replaces. */
  private static final double FORGETTING = 0.2;

  /**
   * Where a worker stands.
   *
   * @param optimizer the logarithm of the usual gradient's size, each layer's state, their momenta,
   *     and the state of the {@link Chances}
   * @param cost the mean over the clouds of its last period
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  public record Position(float[] parameters, float[] optimizer, double cost)
      implements Serializable {
    /** The mean of the workers' positions, added up in their order. */
    public static Position mean(List<Position> all) {
      return new Position(
          meanOf(all.stream().map(Position::parameters).toList()),
          meanOf(all.stream().map(Position::optimizer).toList()),
          all.stream().mapToDouble(Position::cost).average().orElseThrow());
    }

    private static float[] meanOf(List<float[]> arrays) {
      float[] mean = new float[arrays.get(0).length];
      for (float[] array : arrays) {
        for (int i = 0; i < mean.length; i++) {
          mean[i] += array[i] / arrays.size();
        }
      }
      return mean;
    }
  }

  /** Before the first epoch. */
  public Position start(Policy policy) {
    int size = 1 + policy.parameters().length + family.trained().size();
    for (Matrix matrix : matrices(policy)) {
      size += SoapLayer.stateSize(matrix.inputs, matrix.sums);
    }
    float[] optimizer = new float[size];
    optimizer[0] = Float.NaN;
    return new Position(policy.parameters(), optimizer, Double.NaN);
  }

  /** Before the first epoch of a later cycle. Which members are the dearest stays known. */
  public Position restart(Policy policy, Position before) {
    Position fresh = start(policy);
    int chances = family.trained().size();
    int first = fresh.optimizer.length - chances;
    System.arraycopy(before.optimizer, first, fresh.optimizer, first, chances);
    return fresh;
  }

  /**
   * Takes one worker through some epochs, counted from the start of their cycle. The result does
   * not depend on the threads.
   *
   * @param key decides the worker's clouds, pairs and noise
   */
  public Position descend(
      Policy policy,
      Position from,
      Cycle cycle,
      int firstEpoch,
      int epochs,
      long key,
      Threads threads) {
    List<Matrix> matrices = matrices(policy);
    int clouds = Family.cloudsPerEpoch(family.isUncertain());
    FloatBuffer state = FloatBuffer.wrap(from.optimizer());
    SoapLayer.Pace pace = new SoapLayer.Pace(MOMENTUM, MEMORY, usesSoap ? EPOCHS_PER_BASIS : 0);
    double usual = StrictMath.exp(state.get());
    List<SoapLayer> layers =
        matrices.stream()
            .map(matrix -> new SoapLayer(matrix.inputs, matrix.sums, pace, new JavaAlgebra()))
            .toList();
    layers.forEach(layer -> layer.readState(state));
    layers.forEach(layer -> layer.readMomentum(state));
    Chances chances = new Chances(family.trained(), state);
    Cloud[] team = new Cloud[clouds];
    float[] parameters = from.parameters().clone();
    float[] step = new float[parameters.length];
    double cost = 0;
    for (int epoch = firstEpoch; epoch < firstEpoch + epochs; epoch++) {
      long epochKey = Keys.child(key, epoch);
      JumpWidths widths = cycle.widthsAt(epoch);
      if (family.risk() == Risk.WORST && (epoch - firstEpoch) % EPOCHS_PER_LOOK == 0) {
        List<Double> costs = costs(policy.with(parameters), epochKey, threads);
        chances.learn(costs, 1 - (double) epoch / cycle.epochs());
      }
      List<Family.Member> members = chances.pick(clouds, epochKey);
      List<Cloud.Slope> slopes =
          threads.map(
              clouds,
              one -> {
                long cloudKey = Keys.child(epochKey, one);
                CloudPlan plan = family.clouds(members.get(one), cloudKey);
                team[one] = team[one] == null ? new Cloud(plan, policy) : team[one].of(plan);
                return team[one].slope(parameters, widths, cloudKey);
              });
      double[] gradient = new double[parameters.length];
      for (Cloud.Slope slope : slopes) {
        cost += slope.cost() / (clouds * (double) epochs);
        Arrays.setAll(gradient, i -> gradient[i] + slope.gradient()[i]);
      }
      double size = Math.sqrt(Arrays.stream(gradient).map(x -> x * x).sum());
      // A cloud that overflows teaches nothing, and the next may not.
      if (size > 0 && Double.isFinite(size)) {
        usual = usual > 0 ? usual : size;
        double scale = Math.max(usual, size / MOST_SURPRISE);
        usual *= StrictMath.pow(Math.min(size / usual, MOST_SURPRISE), FORGETTING);
        for (int i = 0; i < step.length; i++) {
          step[i] = (float) (gradient[i] / scale);
        }
        for (int index = 0; index < layers.size(); index++) {
          FloatBuffer own = FloatBuffer.wrap(step).position(matrices.get(index).offset).slice();
          layers
              .get(index)
              .step(own, epoch, (float) (matrices.get(index).pace * cycle.rate().at(epoch)));
        }
        for (int i = 0; i < parameters.length; i++) {
          parameters[i] -= step[i];
        }
      }
    }
    FloatBuffer reached = FloatBuffer.allocate(from.optimizer().length);
    reached.put((float) StrictMath.log(usual));
    layers.forEach(layer -> layer.writeState(reached));
    layers.forEach(layer -> layer.writeMomentum(reached));
    chances.writeState(reached);
    return new Position(parameters, reached.array(), cost);
  }

  /** All members meet the same random numbers, so that their differences hold little noise. */
  private List<Double> costs(Policy policy, long epochKey, Threads threads) {
    long key = Keys.stream(epochKey, "look");
    List<Family.Member> members = family.trained();
    return threads.map(
        members.size(), one -> family.clouds(members.get(one), key).cost(policy, key));
  }

  /**
   * Weights that the optimizer treats together, with their place among a policy's parameters, and
   * their multiple of the learning rate.
   */
  private record Matrix(int offset, int inputs, int sums, double pace) {}

  private static List<Matrix> matrices(Policy policy) {
    LayerStack stack = policy.stack();
    List<Matrix> matrices = new ArrayList<>();
    for (int index = 0; index < stack.layers().size(); index++) {
      matrices.add(
          new Matrix(stack.offset(index), stack.fanIn(index), stack.layers().get(index).sums(), 1));
    }
    GainSchedule schedule = policy.schedule();
    if (schedule.size() > 0) {
      matrices.add(
          new Matrix(
              stack.parameters().length,
              schedule.degree(),
              schedule.rowCount(),
              Math.sqrt(Math.max(1, stack.outputs() / AXES_THAT_LAYERS_CARRY))));
    }
    return matrices;
  }
}
