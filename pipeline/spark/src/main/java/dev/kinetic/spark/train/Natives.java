package dev.kinetic.spark.train;

import java.lang.ref.Reference;
import java.nio.FloatBuffer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** ND4J's native side. */
final class Natives {
  private Natives() {}

  /**
   * Keeps native code on the task's own thread. Spark runs a task on every core already, and sums
   * split over threads would make the weights depend on the machine.
   */
  static synchronized void configure() {
    Nd4j.getMemoryManager().togglePeriodicGc(false);
    Nd4j.getEnvironment().setMaxMasterThreads(1);
    Nd4j.getEnvironment().setMaxThreads(1);
    openblas_nolapack.blas_set_num_threads(1);
  }

  /** The memory of a contiguous array of floats, which may be a view. */
  static FloatPointer pointer(INDArray array) {
    return new FloatPointer(array.data().addressPointer()).capacity(array.length());
  }

  static FloatBuffer buffer(INDArray array) {
    return pointer(array).asBuffer();
  }

  static float[] copy(INDArray array) {
    float[] values = new float[(int) array.length()];
    try {
      buffer(array).get(values);
    } finally {
      Reference.reachabilityFence(array);
    }
    return values;
  }

  /** The matrix with each column contiguous. */
  static INDArray byColumn(INDArray matrix) {
    return matrix.ordering() == 'f' || matrix.isVector() ? matrix : matrix.dup('f');
  }
}
