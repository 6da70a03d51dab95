#!/usr/bin/env python3
"""numpy_nanbu.py as a Numba expert would write it: one fused, parallel pass over the pairs a step.

Usage: numba_nanbu.py AGENTS DIMENSION STEPS. Prints one JSON object. Compilation is not timed.
"""

import json
import sys
import time

import numpy as np
from numba import njit, prange
from numpy.typing import NDArray

DT, CONTROL_WEIGHT = 0.05, 0.005
CHUNKS = 64


@njit(cache=True)
def shuffle(order: NDArray[np.int32], state: np.uint64) -> np.uint64:
    """Fisher-Yates on an inlined generator, several times faster than Numba's own shuffle."""
    for i in range(len(order) - 1, 0, -1):
        state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        j = ((state >> np.uint64(32)) * np.uint64(i + 1)) >> np.uint64(32)
        order[i], order[j] = order[j], order[i]
    return state


@njit(cache=True, parallel=True, fastmath=True)
def step(
    agents: NDArray[np.float64], order: NDArray[np.int32], mean: NDArray[np.float64]
) -> tuple[float, float]:
    """Moves every pair, updates the mean, and returns the sums of |v - mean|² and of |u|²."""
    d, pairs = len(mean), len(order) // 2
    g = DT * DT / CONTROL_WEIGHT
    deviation, effort = 0.0, 0.0
    sums = np.zeros((CHUNKS, d + 8))  # Padded, so that no two threads share a cache line.
    for chunk in prange(CHUNKS):
        total = sums[chunk]
        for pair in range(pairs * chunk // CHUNKS, pairs * (chunk + 1) // CHUNKS):
            one, other = agents[order[2 * pair]], agents[order[2 * pair + 1]]
            distance = 0.0
            for k in range(d):
                distance += (one[k] - other[k]) ** 2
            kernel = 1 / (1 + distance)
            a = 1 - 2 * DT * kernel
            c = 1 - a * a - g
            riccati = (np.sqrt(c * c + 4 * g) - c) / (2 * g)
            gain = 0.5 * DT * riccati * a / (CONTROL_WEIGHT + DT * DT * riccati)
            pull, spread, gap = DT * (kernel + gain), 0.0, 0.0
            for k in range(d):
                v, w = one[d + k], other[d + k]
                spread += (v - mean[k]) ** 2 + (w - mean[k]) ** 2
                gap += (w - v) ** 2
                total[k] += v + w
                one[k] += DT * v
                other[k] += DT * w
                one[d + k] = v + pull * (w - v)
                other[d + k] = w - pull * (w - v)
            deviation += spread
            effort += 2 * gain * gain * gap
    mean[:] = sums.sum(axis=0)[:d] / (2 * pairs)
    return deviation, effort


def simulate(count: int, dimension: int, steps: int) -> dict[str, float]:
    agents = np.random.default_rng(0).uniform(-5, 5, (count, 2 * dimension))
    order = np.arange(count, dtype=np.int32)
    mean = agents[:, dimension:].mean(axis=0)
    state, cost = np.uint64(1), 0.0
    start = time.perf_counter()
    for _ in range(steps):
        state = np.uint64(shuffle(order, state))
        deviation, effort = step(agents, order, mean)
        cost += DT * (deviation + CONTROL_WEIGHT * effort) / count
    seconds = time.perf_counter() - start
    return {"ns_per_agent_step": 1e9 * seconds / (count * steps), "cost": cost}


if __name__ == "__main__":
    simulate(1024, 1, 2)
    print(json.dumps(simulate(*map(int, sys.argv[1:4]))))
