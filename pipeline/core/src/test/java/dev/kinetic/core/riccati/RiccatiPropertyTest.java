package dev.kinetic.core.riccati;

import static dev.kinetic.core.Closeness.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ejml.dense.row.CommonOps_DDRM.extract;
import static org.ejml.dense.row.CommonOps_DDRM.identity;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransA;
import static org.ejml.dense.row.CommonOps_DDRM.transpose;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

@PropertyDefaults(tries = 40, shrinking = ShrinkingMode.OFF)
class RiccatiPropertyTest {
  private static final List<String> UNSEEN =
      List.of("1", "-1", "1.5", "0.5", "1 0.25; 0 1", "0 1; -1 0", "1 0; 0 2", "1 -1; 1 0");

  @Property(seed = "1")
  void agreesWithTheDefinitionOnHardScales(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(4);
    int m = 1 + random.nextInt(3);
    DMatrixRMaj a = gaussian(n, n, random);
    CommonOps_DDRM.scale(Math.pow(10, random.nextInt(-6, 3)), a);
    CommonOps_DDRM.addEquals(a, random.nextInt(2), identity(n));
    DMatrixRMaj r = identity(m);
    r.set(0, 0, random.nextBoolean() ? 0 : Math.pow(10, random.nextInt(-8, 9)));
    Problem problem = problem(a, gaussian(n, m, random), identity(n), r);
    assertClose(problem.solve(), problem.solvePrecisely());
  }

  @Property(seed = "2")
  void findsUnseenModesInAnyCoordinates(@ForAll long seed) {
    Random random = new Random(seed);
    Problem plain = withUnseenModes(random);
    Riccati.Solution expected = plain.solvePrecisely();
    int n = plain.a().length;
    DMatrixRMaj rotation = RandomMatrices_DDRM.orthogonal(n, n, random);
    DMatrixRMaj back = transpose(rotation, null);
    Riccati.Solution rotated = inCoordinates(plain, rotation, back).solve();
    assertClose(inCoordinates(rotated, back), expected);
  }

  @Property(seed = "3")
  void theUnitsOfTheStatesChangeNothing(@ForAll long seed) {
    Random random = new Random(seed);
    Problem plain = withUnseenModes(random);
    int n = plain.a().length;
    DMatrixRMaj units = new DMatrixRMaj(n, n);
    DMatrixRMaj back = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      units.set(i, i, Math.scalb(1.0, random.nextInt(-30, 31)));
      back.set(i, i, 1 / units.get(i, i));
    }
    assertClose(inCoordinates(inCoordinates(plain, units, back).solve(), back), plain.solve());
  }

  @Property(seed = "4")
  void refusesAnUnreachableModeInAnyCoordinates(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 16) int n) {
    Random random = new Random(seed);
    DMatrixRMaj a = gaussian(n, n, random);
    CommonOps_DDRM.divide(a, Math.sqrt(n));
    DMatrixRMaj b = gaussian(n, 1, random);
    CommonOps_DDRM.insert(new DMatrixRMaj(1, n), a, n - 1, 0);
    a.set(n - 1, n - 1, random.nextBoolean() ? 1 : -2.5);
    b.set(n - 1, 0, 0);
    DMatrixRMaj rotation = RandomMatrices_DDRM.orthogonal(n, n, random);
    Problem problem =
        inCoordinates(problem(a, b, identity(n), identity(1)), rotation, transpose(rotation, null));
    assertThatThrownBy(problem::solve).hasMessageContaining("not stabilisable");
  }

  @Property(seed = "5", tries = 6)
  void solvesLargeProblemsInDoublePrecision(
      @ForAll long seed, @ForAll @IntRange(min = 12, max = 61) int n) {
    Random random = new Random(seed);
    DMatrixRMaj a = gaussian(n, n, random);
    CommonOps_DDRM.scale(1.3 / Math.sqrt(n), a);
    DMatrixRMaj c = gaussian(n / 2, n, random);
    Problem problem =
        problem(a, gaussian(n, n / 3, random), multTransA(c, c, null), identity(n / 3));
    assertThat(problem.solveQuickly()).isPresent();
    Riccati.Solution solution = problem.solve();
    assertThat(solution.residual()).isLessThan(1e-10);
    assertThat(Matrices.eigenvalues(problem.equation().closedLoop(new DMatrixRMaj(solution.k()))))
        .allMatch(pole -> pole.getMagnitude() < 1);
  }

  /** The oracle is the problem without the unseen states, which drive no other. */
  @Property(seed = "7", tries = 12)
  void findsUnseenModesAtTheEndOfALongChain(
      @ForAll long seed, @ForAll @IntRange(min = 15, max = 40) int n) {
    Random random = new Random(seed);
    DMatrixRMaj a = new DMatrixRMaj(n + 2, n + 2);
    CommonOps_DDRM.insert(gaussian(n + 2, n, random), a, 0, 0);
    CommonOps_DDRM.divide(a, Math.sqrt(n));
    CommonOps_DDRM.insert(
        Problem.dense(random.nextBoolean() ? "1 0.25; 0 1" : "1 -1; 1 0"), a, n, n);
    DMatrixRMaj b = gaussian(n + 2, 5, random);
    DMatrixRMaj q = new DMatrixRMaj(n + 2, n + 2);
    q.set(0, 0, 1);
    Riccati.Solution seen =
        problem(extract(a, 0, n, 0, n), extract(b, 0, n, 0, 5), extract(q, 0, n, 0, n), identity(5))
            .solve();
    DMatrixRMaj rotation = RandomMatrices_DDRM.orthogonal(n + 2, n + 2, random);
    Problem rotated =
        inCoordinates(problem(a, b, q, identity(5)), rotation, transpose(rotation, null));
    assertClose(rotated.solve(), inCoordinates(seen, extract(rotation, 0, n, 0, n + 2)));
  }

  @Property(seed = "6")
  void theKernelsAgreeWithEjml(
      @ForAll @IntRange(min = 1, max = 13) int n, @ForAll @IntRange(min = 1, max = 13) int m) {
    Random random = new Random(13L * n + m);
    DMatrixRMaj square = Matrices.shifted(gaussian(n, n, random), 0.1);
    DMatrixRMaj wide = gaussian(n, m, random);
    assertClose(Products.product(square, wide), mult(square, wide, null));
    assertClose(Products.transposedProduct(wide, square), multTransA(wide, square, null));
    DMatrixRMaj sum = identity(m);
    Products.addSymmetric(wide, wide, sum);
    assertClose(sum, Matrices.shifted(multTransA(wide, wide, null), 1));
    LuSolver solver = new LuSolver();
    solver.factor(square);
    DMatrixRMaj solved = wide.createLike();
    solver.solve(wide, solved);
    DMatrixRMaj expected = wide.createLike();
    CommonOps_DDRM.solve(square, wide, expected);
    assertClose(solved, expected);
  }

  /** Two seen states that drive some unseen ones. */
  private static Problem withUnseenModes(Random random) {
    DMatrixRMaj unseen = Problem.dense(UNSEEN.get(random.nextInt(UNSEEN.size())));
    int n = 2 + unseen.numRows;
    DMatrixRMaj a = new DMatrixRMaj(n, n);
    CommonOps_DDRM.insert(gaussian(n, 2, random), a, 0, 0);
    CommonOps_DDRM.insert(unseen, a, 2, 2);
    DMatrixRMaj q = new DMatrixRMaj(n, n);
    q.set(0, 0, 1);
    q.set(1, 1, random.nextInt(2));
    return problem(a, gaussian(n, 2, random), q, identity(2));
  }

  /** The problem in the state z, where x = T·z. */
  private static Problem inCoordinates(Problem problem, DMatrixRMaj t, DMatrixRMaj inverse) {
    return problem(
        mult(inverse, mult(new DMatrixRMaj(problem.a()), t, null), null),
        mult(inverse, new DMatrixRMaj(problem.b()), null),
        multTransA(t, mult(new DMatrixRMaj(problem.q()), t, null), null),
        new DMatrixRMaj(problem.r()));
  }

  private static Riccati.Solution inCoordinates(Riccati.Solution solution, DMatrixRMaj t) {
    return new Riccati.Solution(
        multTransA(t, mult(new DMatrixRMaj(solution.x()), t, null), null).get2DData(),
        mult(new DMatrixRMaj(solution.k()), t, null).get2DData(),
        solution.residual());
  }

  private static Problem problem(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj q, DMatrixRMaj r) {
    return new Problem(a.get2DData(), b.get2DData(), q.get2DData(), r.get2DData());
  }

  private static DMatrixRMaj gaussian(int rows, int columns, Random random) {
    return RandomMatrices_DDRM.rectangleGaussian(rows, columns, 0, 1, random);
  }

  private static void assertClose(Riccati.Solution actual, Riccati.Solution expected) {
    assertThat(error(actual.x(), expected.x())).isLessThan(1e-8);
    assertThat(error(actual.k(), expected.k())).isLessThan(1e-8);
  }

  private static void assertClose(DMatrixRMaj actual, DMatrixRMaj expected) {
    assertThat(error(actual.get2DData(), expected.get2DData())).isLessThan(1e-12);
  }
}
