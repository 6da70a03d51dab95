"""A controller as a function. Kinetic evaluates it, in a process that stays between calls."""

import contextlib
import json
import os
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from kinetic import _command
from kinetic._errors import InputError, warn

Numbers = NDArray[np.float64]

ALIASES = {"x1": "x", "x2": "y", "x3": "z", "v1": "vx", "v2": "vy", "v3": "vz"}


class Policy:
    """A trained network or another controller. Its controls are those of `kinetic control`.

    Attributes:
        columns: What it reads of each agent: x1.., v1.. in second order, and the traits.
    """

    def __init__(self, arguments: Sequence[str]) -> None:
        self._arguments = arguments
        self._lock = threading.Lock()
        self._steering = _Steering(arguments)
        self._layout = self._steering.layout
        self.columns: list[str] = list(self._layout["agents"])

    def __call__(
        self, t: float, agents: pd.DataFrame | ArrayLike, dt: float | None = None
    ) -> Numbers:
        """The control at time t, with a row for each agent and a column for each axis.

        `agents` is a DataFrame, or an array with `columns` in their order. Any mean that the
        network sees is taken over these agents, so give the whole population. A law for pairs is
        averaged over all partners, at the time step `dt`, which by default is the run's.
        """
        if isinstance(agents, pd.DataFrame | Mapping):
            columns = self._pick(pd.DataFrame(agents), self.columns)
        else:
            rows = np.asarray(agents, dtype=np.float64)
            if rows.ndim != 2 or rows.shape[1] != len(self.columns):
                raise InputError(
                    f"agents needs a row for each agent and the columns {', '.join(self.columns)},"
                    f" but has the shape {rows.shape}"
                )
            columns = rows.T
        step = None if dt is None else str(float(dt))
        return self._ask({"of": "agents", "time": str(float(t)), "dt": step}, columns)

    def pairs(self, pairs: pd.DataFrame) -> pd.DataFrame:
        """The controls ua1.. and ub1.. of pairs, from the columns of `kinetic control --pairs`."""
        if "t" not in pairs:
            pairs = pairs.assign(t=pairs.get("time", 0.0))
        controls = self._ask({"of": "pairs"}, self._pick(pairs, self._layout["pairs"]))
        axes = range(1, controls.shape[1] // 2 + 1)
        names = [f"u{agent}{axis}" for agent in "ab" for axis in axes]
        return pd.DataFrame(controls, index=pairs.index, columns=names)

    def close(self) -> None:
        """Ends the process before the last reference goes. A later call starts another."""
        self._steering.close()

    def __reduce__(self) -> tuple[Any, ...]:
        return Policy, (self._arguments,)

    def _pick(self, table: pd.DataFrame, names: Sequence[str]) -> Numbers:
        columns = np.empty((len(names), len(table)))
        for column, name in zip(columns, names, strict=True):
            own = name if name in table else ALIASES.get(name, name)
            if own in table:
                try:
                    column[:] = table[own].to_numpy(dtype=np.float64, na_value=np.nan)
                except (TypeError, ValueError) as cause:
                    raise InputError(f"column {own} is not one of numbers: {cause}") from None
            elif name in self._layout["defaults"]:
                column[:] = default = self._layout["defaults"][name]
                warn(f"there is no column {name}, so every agent has its default, {default}")
            else:
                raise InputError(f"there is no column {name}; this needs {', '.join(names)}")
        return columns

    def _ask(self, request: dict[str, Any], columns: Numbers) -> Numbers:
        with self._lock:
            if not self._steering.is_ready():
                self._steering = _Steering(self._arguments)
            reply, controls = self._steering.ask(request, columns)
        if "error" in reply:
            raise InputError(reply["error"])
        if "warning" in reply:
            warn(reply["warning"])
        return controls


class _Steering:
    """The other end of `kinetic steer`, whose class SteerCommand describes the messages."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self._owner = os.getpid()
        resources = contextlib.ExitStack()
        self.close = weakref.finalize(self, resources.close)
        self._log = resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        pipe = subprocess.PIPE
        self._process = _command.start(["steer", *arguments], pipe, pipe, self._log)
        # A request that was cut short cannot be flushed once the process has gone.
        resources.enter_context(contextlib.suppress(BrokenPipeError))
        resources.enter_context(self._process)
        resources.callback(_command.stop, self._process)
        self.layout = self._exchange([])[0]

    def is_ready(self) -> bool:
        """A forked child must not share its parent's pipes."""
        return self._owner == os.getpid() and self._process.poll() is None

    def ask(self, request: dict[str, Any], columns: Numbers) -> tuple[dict[str, Any], Numbers]:
        head = json.dumps({**request, "rows": columns.shape[1]}).encode()
        numbers = np.ascontiguousarray(columns, dtype="<f8").reshape(-1)
        return self._exchange([head + b"\n", numbers.data])

    def _exchange(self, message: Sequence[bytes | memoryview]) -> tuple[dict[str, Any], Numbers]:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        try:
            with contextlib.suppress(BrokenPipeError):
                requests.writelines(message)
                requests.flush()
            if line := replies.readline():
                reply = json.loads(line)
                shape = reply.get("columns", 0), reply.get("rows", 0)
                content = replies.read(8 * shape[0] * shape[1])
                if len(content) == 8 * shape[0] * shape[1]:
                    return reply, np.frombuffer(content, "<f8").reshape(shape).T.copy()
            exit_code = self._process.wait()
            self._log.seek(0)
            raise _command.failure(exit_code, [_command.decode(line) for line in self._log])
        except BaseException:
            self.close()  # Half a message would spoil all later ones.
            raise
