"""Fits the school of driver/recordings.py with SciPy's least_squares over NumPy.

Usage: scipy_fit.py plain|tuned FILE. The file must have all agents in every frame, in order.
"""

import json
import sys
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.spatial.distance import cdist

Array = NDArray[np.float64]
Drift = Callable[[Array], Array]

DT = 0.05
START = {"strength": 6.0, "reach": 1 / 3, "pull": 0.9, "drive": 1 / 3}
FRAMES_AT_ONCE = 8  # Their pairs stay in the cache.


def plain(x: Array, v: Array) -> Drift:
    """The model as it is written, with each frame's pairs by broadcasting."""
    n = x.shape[1]
    # With the axis first, NumPy's inner loops run over the agents.
    x, v = x.transpose(0, 2, 1).copy(), v.transpose(0, 2, 1).copy()

    def drift(values: Array) -> Array:
        strength, reach, pull, drive = values
        rates: Array = drive * (1 - (v**2).sum(axis=1, keepdims=True)) * v
        for frame in range(len(x)):
            dx = x[frame, :, None, :] - x[frame, :, :, None]
            dv = v[frame, :, None, :] - v[frame, :, :, None]
            r = np.sqrt((dx**2).sum(axis=0))
            rates[frame] += (strength * np.exp(-r / reach) * dv + pull * dx).sum(axis=2) / (n - 1)
        return rates.transpose(0, 2, 1)

    return drift


def tuned(x: Array, v: Array) -> Drift:
    """Rewritten for this one model. It keeps all distances, and sums by matrix products."""
    n = x.shape[1]
    r = np.empty((len(x), n, n))
    for frame, rows in enumerate(x):
        cdist(rows, rows, out=r[frame])
    inward = (x.mean(axis=1, keepdims=True) - x) * n / (n - 1)
    onward = (1 - (v**2).sum(axis=2, keepdims=True)) * v
    v_and_one = np.concatenate([v, np.ones((len(v), n, 1))], axis=2)

    def drift(values: Array) -> Array:
        strength, reach, pull, drive = values
        sums = np.empty_like(v_and_one)
        for first in range(0, len(x), FRAMES_AT_ONCE):
            some = slice(first, first + FRAMES_AT_ONCE)
            np.matmul(np.exp(r[some] * (-1 / reach)), v_and_one[some], out=sums[some])
        aligning = (sums[:, :, :2] - sums[:, :, 2:] * v) / (n - 1)
        rates: Array = strength * aligning + pull * inward + drive * onward
        return rates

    return drift


def main(style: str, file: str) -> None:
    table = np.loadtxt(file, delimiter=",", skiprows=2)
    positions = table[:, 2:].reshape(-1, int(table[:, 1].max()) + 1, 2)
    velocities = np.diff(positions, axis=0) / DT
    observed = np.diff(velocities, axis=0) / DT
    drift = {"plain": plain, "tuned": tuned}[style](positions[:-2], velocities[:-1])
    fit = least_squares(lambda values: (observed - drift(values)).ravel(), list(START.values()))
    print(json.dumps(dict(zip(START, fit.x.tolist(), strict=True)) | {"iterations": fit.njev}))


if __name__ == "__main__":
    main(*sys.argv[1:])
