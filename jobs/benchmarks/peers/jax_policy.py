#!/usr/bin/env python3
"""A policy u(t, own state) for quasi-Morse, trained and then run as a JAX user would.

Usage: jax_policy.py LOG2_AGENTS. Prints one JSON object: the seconds of the training loop, its
compilation included, and the compiled run of that many fresh agents. All is in single precision.
"""

import json
import sys
import time

import jax
import jax.numpy as jnp
import numpy as np
import optax
from jax import Array

D, DT, STEPS, CONTROL_WEIGHT, HALF_BOX = 3, 0.02, 100, 0.005, 4.0
CLOUD, ITERATIONS, UNITS = 256, 600, 32
SPREAD = HALF_BOX / 3**0.5
GAIN = min(CONTROL_WEIGHT**-0.5, 0.5 / DT) * SPREAD

Weights = list[tuple[Array, Array]]


def square(a: Array) -> Array:
    return jnp.sum(a * a, -1, keepdims=True)


def slope(r: Array) -> Array:
    return jnp.sqrt(r) * jnp.exp(-(r**1.5) / 1.5)


def untrained() -> Weights:
    """Two tanh layers, a last layer of zeros, and a linear path from the inputs."""
    sizes = [(2 * D + 1, UNITS, 1), (UNITS, UNITS, 1), (UNITS, D, 0), (2 * D + 1, D, 0)]
    return [
        (size * jax.random.normal(jax.random.key(i), (ins, outs)) / np.sqrt(ins), jnp.zeros(outs))
        for i, (ins, outs, size) in enumerate(sizes)
    ]


def control(w: Weights, t: Array, rows: Array) -> Array:
    h = z = jnp.hstack([rows / SPREAD, jnp.full((len(rows), 1), 2 * t / (DT * STEPS) - 1)])
    for matrix, bias in w[:2]:
        h = jnp.tanh(h @ matrix + bias)
    return GAIN * (h @ w[2][0] + w[2][1] + z @ w[3][0])


def cost(w: Weights, start: Array, key: Array) -> Array:
    """At each step, every agent meets the one that is a random count of rows away."""

    def step(rows: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
        t, pairing = now
        x, v, u = rows[:, :D], rows[:, D:], control(w, t, rows)
        gap = jnp.roll(x, jax.random.randint(pairing, (), 1, len(rows)), 0) - x
        r = jnp.sqrt(square(gap) + 1e-12)
        drift = (2 - 1.5 * square(v)) * v + (slope(r) - 0.6 / 0.5 * slope(r / 0.5)) / r * gap
        paid = DT * jnp.mean(square(v - v.mean(0)) + CONTROL_WEIGHT * square(u))
        return jnp.hstack([x + DT * v, v + DT * (drift + u)]), paid

    return jax.lax.scan(step, start, (DT * jnp.arange(STEPS), jax.random.split(key, STEPS)))[
        1
    ].sum()


def draw(rng: np.random.Generator, count: int) -> Array:
    return jnp.array(rng.uniform(-HALF_BOX, HALF_BOX, (count, 2 * D)))


def main(log2_agents: int) -> dict[str, float]:
    schedule = optax.cosine_decay_schedule(0.02, ITERATIONS)
    adam = optax.chain(optax.clip_by_global_norm(1), optax.adam(schedule))

    @jax.jit
    def update(w: Weights, state: object, rows: Array, key: Array) -> tuple[Weights, object]:
        change, state = adam.update(jax.grad(cost)(w, rows, key), state)
        return optax.apply_updates(w, change), state

    rng, weights = np.random.default_rng(1), untrained()
    state, start = adam.init(weights), time.perf_counter()
    for i in range(ITERATIONS):
        weights, state = update(weights, state, draw(rng, CLOUD), jax.random.key(i))
    jax.block_until_ready(weights)
    training_seconds = time.perf_counter() - start

    arguments = (weights, draw(rng, 1 << log2_agents), jax.random.key(ITERATIONS))
    compiled = jax.jit(cost).lower(*arguments).compile()
    start = time.perf_counter()
    paid = float(compiled(*arguments))
    rate = 1e9 * (time.perf_counter() - start) / (STEPS << log2_agents)
    return {"training_seconds": training_seconds, "ns_per_agent_step": rate, "cost": paid}


if __name__ == "__main__":
    print(json.dumps(main(int(sys.argv[1]))))
