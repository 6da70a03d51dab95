package dev.kinetic.core.network;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;

/**
 * A network of any kind. It needs no native library, and gives the same bits on every processor.
 */
public interface Trained extends Serializable {
  Learns learns();

  LayerStack stack();

  /** The feedback law that this network gives for the problem on which it was trained. */
  Controller controller(Problem problem);
}
