#!/usr/bin/env python3
"""Controlled Cucker-Smale in Numba, with the agents dealt afresh for every round.

Usage: numba_rounds.py LOG2_AGENTS DIMENSION STEPS. Prints one JSON object.
Compilation is not timed. It computes the cost about the conserved mean, and no densities.
"""

import json
import sys
import time

import numpy as np
from numba import njit, prange
from numba_nanbu import shuffle
from numpy.typing import NDArray

DT, CONTROL_WEIGHT = 0.05, 0.005
LANES = 256
Floats = NDArray[np.float64]


@njit(cache=True, fastmath=True, error_model="numpy")
def meet(a: Floats, b: Floats, shift: int, mean: Floats, scratch: Floats) -> float:
    """Lane i of tile a meets lane i + shift of tile b. Returns their running cost."""
    d, g, pull, gain = len(mean), DT * DT / CONTROL_WEIGHT, scratch[0], scratch[1]
    paid = 0.0
    for first, count, partner in ((0, LANES - shift, shift), (LANES - shift, shift, 0)):
        pull[:] = 0
        for k in range(d):
            x, y = a[k, first:], b[k, partner:]
            for i in range(count):
                pull[i] += (x[i] - y[i]) ** 2
        for i in range(count):
            kernel = 1 / (1 + pull[i])
            decay = 1 - 2 * DT * kernel
            c = 1 - decay * decay - g
            riccati = (np.sqrt(c * c + 4 * g) - c) / (2 * g)
            gain[i] = 0.5 * DT * riccati * decay / (CONTROL_WEIGHT + DT * DT * riccati)
            pull[i] = DT * (kernel + gain[i])
        for k in range(d):
            x, y, v, w, m = (
                a[k, first:],
                b[k, partner:],
                a[d + k, first:],
                b[d + k, partner:],
                mean[k],
            )
            for i in range(count):
                gap = w[i] - v[i]
                paid += (
                    (v[i] - m) ** 2 + (w[i] - m) ** 2 + 2 * CONTROL_WEIGHT * (gain[i] * gap) ** 2
                )
            for i in range(count):
                x[i] += DT * v[i]
            for i in range(count):
                y[i] += DT * w[i]
            for i in range(count):
                move = pull[i] * (w[i] - v[i])
                v[i] += move
                w[i] -= move
    return paid


@njit(cache=True, parallel=True)
def run_round(
    agents: Floats, order: NDArray[np.int32], bits: int, steps: int, mean: Floats
) -> float:
    """Copies each group of 2^bits agents into tiles, which meet in a butterfly at shifted lanes."""
    size, width, paid = 1 << bits, agents.shape[1], 0.0
    count = size // LANES
    levels = int(np.log2(count))
    for half in prange(2):
        tiles, scratch = np.empty((count, width, LANES)), np.empty((2, LANES))
        for group in range(half, len(agents) // size, 2):
            members = order[group * size : (group + 1) * size]
            for slot in range(size):
                for column in range(width):
                    tiles[slot // LANES, column, slot % LANES] = agents[members[slot], column]
            for step in range(steps):
                apart = 1 << step % levels
                shift = 0 if step < levels else 1 << (step - levels) % 8
                for tile in range(count):
                    if not tile & apart:
                        paid += meet(tiles[tile], tiles[tile | apart], shift, mean, scratch)
            for slot in range(size):
                for column in range(width):
                    agents[members[slot], column] = tiles[slot // LANES, column, slot % LANES]
    return paid


def simulate(log2_agents: int, dimension: int, steps: int) -> dict[str, float]:
    count, bits = 1 << log2_agents, min(14, max(9, log2_agents - 7))
    agents = np.random.default_rng(0).uniform(-5, 5, (count, 2 * dimension))
    order, mean = np.arange(count, dtype=np.int32), agents[:, dimension:].mean(axis=0)
    state, cost = np.uint64(1), 0.0
    start = time.perf_counter()
    for done in range(0, steps, bits):
        state = np.uint64(shuffle(order, state))
        cost += DT * run_round(agents, order, bits, min(bits, steps - done), mean) / count
    return {
        "ns_per_agent_step": 1e9 * (time.perf_counter() - start) / (count * steps),
        "cost": cost,
    }


if __name__ == "__main__":
    simulate(10, 1, 2)
    print(json.dumps(simulate(*map(int, sys.argv[1:4]))))
