"""Riccati equations that SciPy solves, and the time that it takes."""

import time
import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import LinAlgError, solve_discrete_are

Matrix = NDArray[np.float64]
Equation = list[Matrix]
"""A, B, Q and R."""

COUNT = 20


def pair(d: int, dt: float, attraction: float, on_velocities: Matrix) -> Equation:
    """The full problem in (x, x*, v, v*), under the paper's consensus cost."""
    swap = np.array([[-1.0, 1], [1, -1]])
    zero, one = np.zeros((2, 2)), np.eye(2)
    a = np.eye(4) + dt * np.block([[zero, one], [attraction * swap, on_velocities]])
    b = dt * np.vstack([zero, one])
    q = np.block([[zero, zero], [zero, -swap / 2]])
    return [np.kron(matrix, np.eye(d)).astype(np.float64) for matrix in (a, b, q, 0.005 * one)]


def quasi_morse(rng: np.random.Generator) -> Equation:
    x, v = rng.uniform(-4, 4, (2, 2, 3))
    r = np.linalg.norm(x[0] - x[1])
    pull = np.exp(-(r**1.5) / 1.5) - 0.6 / 0.5**1.5 * np.exp(-((r / 0.5) ** 1.5) / 1.5)
    return pair(3, 0.02, float(pull / np.sqrt(r)), np.diag(2 - 1.5 * (v * v).sum(axis=1)))


def cucker_smale(rng: np.random.Generator) -> Equation:
    x = rng.uniform(-5, 5, (2, 15))
    return pair(15, 0.05, 0, np.array([[-1.0, 1], [1, -1]]) / (1 + ((x[0] - x[1]) ** 2).sum()))


def random(n: int) -> Callable[[np.random.Generator], Equation]:
    def draw(rng: np.random.Generator) -> Equation:
        a, c = rng.normal(size=(2, n, n)) / np.sqrt(n)
        return [1.2 * a, rng.normal(size=(n, n // 2)), c.T @ c, np.eye(n // 2)]

    return draw


def solvable(draw: Callable[[np.random.Generator], Equation]) -> list[Equation]:
    rng = np.random.default_rng(1)
    found: list[Equation] = []
    while len(found) < COUNT:
        equation = draw(rng)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                solve_discrete_are(*equation)
            found.append(equation)
        except (LinAlgError, ValueError):
            continue
    return found


def scipy_nanoseconds(equations: list[Equation]) -> float:
    """The mean for one equation, over two seconds, as under JMH."""
    start, solved = time.process_time(), 0
    while time.process_time() - start < 2:
        for equation in equations:
            solve_discrete_are(*equation)
        solved += len(equations)
    return 1e9 * (time.process_time() - start) / solved
