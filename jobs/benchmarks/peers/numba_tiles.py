#!/usr/bin/env python3
"""Controlled Cucker-Smale in Numba, on tiles that stay, as Kinetic pairs.

Usage: numba_tiles.py LOG2_AGENTS DIMENSION STEPS. Prints one JSON object.
Compilation is not timed. It computes the cost about the conserved mean, and no densities.
"""

import json
import sys
import time

import numpy as np
from numba import njit, prange
from numba_rounds import DT, LANES, Floats, meet
from numpy.typing import NDArray

LEVELS = 7


@njit(cache=True, parallel=True)
def run_round(
    tiles: Floats, order: NDArray[np.int64], shifts: NDArray[np.int64], mean: Floats
) -> float:
    """Each island of 2^LEVELS tiles meets in a butterfly, depth first, at shifted lanes."""
    size = 1 << LEVELS
    paid = np.zeros(len(tiles) // size)
    for island in prange(len(paid)):
        scratch = np.empty((2, LANES))
        for end in range(island * size + 2, (island + 1) * size + 1, 2):
            for level in range(len(shifts)):
                if end % (2 << level) == 0:
                    for second in range(end - (1 << level), end):
                        a, b = tiles[order[second - (1 << level)]], tiles[order[second]]
                        paid[island] += meet(a, b, shifts[level, second], mean, scratch)
    return float(paid.sum())


def simulate(log2_agents: int, dimension: int, steps: int) -> dict[str, float]:
    count, random = 1 << log2_agents, np.random.default_rng(0)
    tiles = random.uniform(-5, 5, (count // LANES, 2 * dimension, LANES))
    mean, cost = tiles[:, dimension:].mean(axis=(0, 2)), 0.0
    start = time.perf_counter()
    for done in range(0, steps, LEVELS):
        shifts = random.integers(LANES, size=(min(LEVELS, steps - done), len(tiles)))
        cost += DT * run_round(tiles, random.permutation(len(tiles)), shifts, mean) / count
    return {
        "ns_per_agent_step": 1e9 * (time.perf_counter() - start) / (count * steps),
        "cost": cost,
    }


if __name__ == "__main__":
    simulate(15, 1, 2)
    print(json.dumps(simulate(*map(int, sys.argv[1:4]))))
