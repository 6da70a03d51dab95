"""Synthetic recordings with known parameters, from NumPy alone. It shares no code with Kinetic.

Usage: recordings.py MODEL SEED FILE [AGENTS FRAMES]
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Frames = Iterator[Array]


def gaps(y: Array) -> Array:
    """At [i, j], the j-th row minus the i-th."""
    return y[None, :, :] - y[:, None, :]


def over_others(factor: Array, y: Array) -> Array:
    """Each agent's mean of factor * (y_other - y) over the other agents."""
    total: Array = factor @ y - factor.sum(axis=1, keepdims=True) * y
    return total / (len(y) - 1)


def school(random: np.random.Generator, n: int) -> Frames:
    """Alignment, cohesion and a preferred speed, with noise. Only the positions are recorded."""
    dt = 0.05
    x, v = random.normal(0, 1, (n, 2)), random.normal(0, 0.8, (n, 2))
    while True:
        yield x
        r = np.linalg.norm(gaps(x), axis=2)
        drift = over_others(2 * np.exp(-r / 1), v) + over_others(np.full((n, n), 0.3), x)
        drift += 1 * (1 - (v**2).sum(axis=1, keepdims=True)) * v
        x, v = x + dt * v, v + dt * drift + 0.05 * np.sqrt(dt) * random.normal(size=(n, 2))


def gusts(random: np.random.Generator, n: int) -> Frames:
    """Cucker and Smale's flock. Each gust is shared by the agents on one side of a random line."""
    dt = 0.1
    x, v = random.normal(0, 1, (n, 2)), random.normal(0, 1, (n, 2))
    while True:
        yield np.hstack([x, v])
        drift = over_others(1.5 / (1 + (gaps(x) ** 2).sum(axis=2)) ** 0.6, v)
        side = np.sign((x - x.mean(axis=0)) @ random.normal(size=(2, 1)))
        kick = side * random.normal(size=2) + random.normal(size=(n, 2))
        x, v = x + dt * v, v + dt * drift + 0.1 * np.sqrt(dt) * kick


def clocks(random: np.random.Generator, n: int) -> Frames:
    """Kuramoto's oscillators on a circle, each with a frequency of its own."""
    dt = 0.05
    x, omega = random.uniform(0, 2 * np.pi, (n, 1)), random.normal(1, 1, (n, 1))
    while True:
        yield np.hstack([x, omega])
        drift = omega + 2 * np.sin(gaps(x) - 0.3).mean(axis=1)
        x = (x + dt * drift + 0.3 * np.sqrt(dt) * random.normal(size=(n, 1))) % (2 * np.pi)


def opinions(random: np.random.Generator, n: int) -> Frames:
    """Bounded confidence: a law with a jump, whose place is to be fitted."""
    dt = 0.1
    x = random.uniform(-1, 1, (n, 1))
    while True:
        yield x
        drift = over_others(np.where(np.abs(gaps(x)[:, :, 0]) < 0.4, 3.0, 0.0), x)
        x = x + dt * drift + 0.05 * np.sqrt(dt) * random.normal(size=(n, 1))


@dataclass(frozen=True)
class Model:
    """A simulator with the values written into it, and the scenario that says the same."""

    frames: Callable[[np.random.Generator, int], Frames]
    columns: str
    truth: dict[str, float]
    scenario: str


MODELS = {
    "school": Model(
        school,
        "x,y",
        {"strength": 2, "reach": 1, "pull": 0.3, "drive": 1, "sigma": 0.05},
        """model { name = custom, order = 2, dimension = 2, noise = sigma, attraction = pull
          alignment = "strength * exp(-r / reach)", self = "drive * (1 - speed^2)" }
        calibration.time-per-frame = 0.05""",
    ),
    "gusts": Model(
        gusts,
        "x,y,vx,vy",
        {"strength": 1.5, "beta": 0.6},
        "model { name = cucker-smale, dimension = 2 }, calibration.time-per-frame = 0.1",
    ),
    "clocks": Model(
        clocks,
        "x,omega",
        {"coupling": 2, "lag": 0.3, "sigma": 0.3},
        """model { name = custom, order = 1, dimension = 1, traits.omega = 0, noise = sigma
          force = "omega + coupling * (mean(sin(x)) * cos(x + lag) - mean(cos(x)) * sin(x + lag))"
          domain { box = [0, 6.283185307179586], boundary = periodic } }
        calibration.time-per-frame = 0.05""",
    ),
    "opinions": Model(
        opinions,
        "x",
        {"trust": 3, "radius": 0.4, "sigma": 0.05},
        """model { name = custom, order = 1, dimension = 1, noise = sigma
          force = "trust * others(x_other - x, radius)" }
        calibration.time-per-frame = 0.1""",
    ),
}


def record(model: Model, seed: int, file: Path, agents: int = 30, frames: int = 100) -> None:
    values = ", ".join(f"{name} {value}" for name, value in model.truth.items())
    with file.open("w") as out:
        out.write(f"# Synthetic: made by recordings.py with {values}\n")
        out.write(f"frame,id,{model.columns}\n")
        simulated = model.frames(np.random.default_rng(seed), agents)
        for frame, rows in zip(range(frames), simulated, strict=False):
            line = f"{frame},%d" + ",%.5f" * rows.shape[1] + "\n"
            out.writelines(line % (agent, *row) for agent, row in enumerate(rows.tolist()))


if __name__ == "__main__":
    record(MODELS[sys.argv[1]], int(sys.argv[2]), Path(sys.argv[3]), *map(int, sys.argv[4:]))
