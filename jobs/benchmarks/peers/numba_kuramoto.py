#!/usr/bin/env python3
"""conf/kuramoto.conf in parallel Numba, paired in rounds as Kinetic pairs.

Usage: numba_kuramoto.py LOG2_AGENTS STEPS. Prints one JSON object. Compilation is not timed.
It computes the cost and the order parameter at every step, and no densities.
"""

import json
import math
import sys
import time

import numpy as np
from numba import get_num_threads, njit, prange
from numba.typed import List
from numba_nanbu import shuffle
from numpy.typing import NDArray

DT, COUPLING, DIFFUSION = 0.005, 4.0, 1.0
CIRCLE = 2 * math.pi
Floats = NDArray[np.float64]


@njit(cache=True, fastmath=True, error_model="numpy")
def step(x: Floats, apart: int, rng: np.random.Generator, scratch: Floats, sums: Floats) -> None:
    """Agent i meets agent i XOR apart. Adds the cosines, the sines and the cost to the sums."""
    cos, sin, kick = scratch[0], scratch[1], scratch[2]
    all_cos = all_sin = paid = 0.0
    for i in range(len(x)):
        cos[i], sin[i] = math.cos(x[i]), math.sin(x[i])
        all_cos += cos[i]
        all_sin += sin[i]
    for i in range(len(x)):
        kick[i] = math.sqrt(2 * DIFFUSION * DT) * rng.standard_normal()
    for pair in range(len(x) // 2):
        i = 2 * pair - (pair & (apart - 1))
        j = i + apart
        # The order parameter's sines and cosines give the sine of the difference for nothing.
        pull = DT * COUPLING * (sin[j] * cos[i] - cos[j] * sin[i])
        gap = x[j] - x[i]
        paid += (gap - CIRCLE * np.rint(gap / CIRCLE)) ** 2
        kick[i] += pull
        kick[j] -= pull
    for i in range(len(x)):
        moved = x[i] + kick[i]
        x[i] = moved - CIRCLE * np.floor(moved / CIRCLE)
    sums[0] += all_cos
    sums[1] += all_sin
    sums[2] += paid


@njit(cache=True, parallel=True)
def run_round(
    agents: Floats, order: NDArray[np.int32], bits: int, steps: int, rngs: List
) -> Floats:
    """Takes each group of 2^bits agents through a round in cache. Returns each step's means."""
    size, threads = 1 << bits, len(rngs)
    sums = np.zeros((threads, steps, 3))
    for thread in prange(threads):
        rng, scratch = rngs[np.int64(thread)], np.empty((3, size))
        for group in range(thread, len(agents) // size, threads):
            members = order[group * size : (group + 1) * size]
            x = agents[members]
            for j in range(steps):
                step(x, 1 << j, rng, scratch, sums[thread, j])
            agents[members] = x
    means: Floats = sums.sum(axis=0) / len(agents)
    return means


def simulate(log2_agents: int, steps: int) -> dict[str, float]:
    count, bits = 1 << log2_agents, min(14, log2_agents - 7)
    rng = np.random.default_rng(0)
    agents, order = rng.uniform(0, 3, count), np.arange(count, dtype=np.int32)
    rngs, state, means = List(rng.spawn(get_num_threads())), np.uint64(1), []
    start = time.perf_counter()
    for done in range(0, steps, bits):
        state = np.uint64(shuffle(order, state))
        means.append(run_round(agents, order, bits, min(bits, steps - done), rngs))
    seconds = time.perf_counter() - start
    cos, sin, paid = np.concatenate(means).T
    return {
        "ns_per_agent_step": 1e9 * seconds / (count * steps),
        "cost": DT * paid.sum(),
        "order": math.hypot(cos[-1], sin[-1]),
    }


if __name__ == "__main__":
    simulate(10, 2)
    print(json.dumps(simulate(*map(int, sys.argv[1:3]))))
