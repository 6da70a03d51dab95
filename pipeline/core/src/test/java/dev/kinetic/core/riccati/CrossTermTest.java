package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Problem.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ejml.dense.row.CommonOps_DDRM.add;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransA;
import static org.ejml.dense.row.CommonOps_DDRM.subtract;

import dev.kinetic.core.InputException;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class CrossTermTest {
  /** Writing u = w + Lx in a cost without a cross term gives one, with X and K + L as answers. */
  @Property(seed = "1", tries = 60, shrinking = ShrinkingMode.OFF)
  void aChangeOfTheControlIsUndone(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 2 + random.nextInt(5);
    int m = 1 + random.nextInt(2);
    DMatrixRMaj a = gaussian(n, n, random);
    DMatrixRMaj b = gaussian(n, m, random);
    DMatrixRMaj q = square(gaussian(1 + random.nextInt(n), n, random));
    DMatrixRMaj r = square(gaussian(1 + random.nextInt(m + 1), m, random));
    DMatrixRMaj l = gaussian(m, n, random);
    Riccati.Solution plain =
        Riccati.solve(a.get2DData(), b.get2DData(), q.get2DData(), r.get2DData());

    DMatrixRMaj cross = multTransA(l, r, null);
    Riccati.Solution crossed =
        Riccati.solve(
            add(a, mult(b, l, null), null).get2DData(),
            b.get2DData(),
            add(q, mult(cross, l, null), null).get2DData(),
            r.get2DData(),
            cross.get2DData());
    assertClose(crossed.x(), new DMatrixRMaj(plain.x()));
    assertClose(crossed.k(), add(new DMatrixRMaj(plain.k()), l, null));
    assertThat(crossed.residual()).isLessThan(1e-9);
  }

  /** The cost (x + u)² is zero under u = −x, which is stable for A = 1.5 and B = 1. */
  @Test
  void aCostThatCancelsWhollyIsSolved() {
    Riccati.Solution solution =
        Riccati.solve(matrix("1.5"), matrix("1"), matrix("1"), matrix("1"), matrix("1"));
    assertThat(solution.x()[0][0]).isCloseTo(0, within(1e-12));
    assertThat(solution.k()[0][0]).isCloseTo(1, within(1e-12));
  }

  @Test
  void aCrossTermOfTheWrongShapeOrSizeIsRefused() {
    double[][] one = matrix("1");
    assertThatThrownBy(() -> Riccati.solve(one, one, one, one, matrix("1 2")))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("N has the wrong shape");
    assertThatThrownBy(() -> Riccati.solve(one, one, one, one, matrix("2")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("[Q N; N' R] is not positive semidefinite");
  }

  private static void assertClose(double[][] actual, DMatrixRMaj expected) {
    assertThat(NormOps_DDRM.normF(subtract(new DMatrixRMaj(actual), expected, null)))
        .isLessThan(1e-7 * (1 + NormOps_DDRM.normF(expected)));
  }

  private static DMatrixRMaj gaussian(int rows, int columns, Random random) {
    return RandomMatrices_DDRM.rectangleGaussian(rows, columns, 0, 0.7, random);
  }

  private static DMatrixRMaj square(DMatrixRMaj factor) {
    return multTransA(factor, factor, null);
  }
}
