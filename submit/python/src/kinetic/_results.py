"""A run folder's results, as DataFrames and as a report in a notebook."""

import html
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from kinetic._errors import InputError
from kinetic._policy import Policy
from kinetic._values import has_scheme

REPORT_HEIGHT = 720


def local_folder(location: str) -> Path | None:
    """The folder, if it is on this machine's disk."""
    path = re.sub(r"^file:(//)?(?=/)", "", location)
    return None if has_scheme(path) else Path(path)


class Run:
    """The results in a run folder. As the last line of a notebook's cell, it shows its report.

    Attributes:
        summary: The dict of `kinetic summary --json`.
    """

    def __init__(self, location: str, summary: dict[str, Any], flags: Sequence[str]) -> None:
        self.summary = summary
        self._location = location
        self._flags = flags
        self._policies: dict[tuple[str, ...], Policy] = {}

    @property
    def folder(self) -> Path:
        folder = local_folder(self._location)
        if folder is None:
            raise InputError(f"{self._location} is not on this machine; copy it to read its files")
        return folder

    @property
    def report(self) -> Path:
        return self.folder / "report.html"

    @property
    def costs(self) -> pd.DataFrame:
        """A row for each controller that was simulated."""
        return _rows(self.summary["simulations"], "controller")

    @property
    def robustness(self) -> pd.DataFrame:
        """Each controller's mean and worst cost over the `uncertain` ranges."""
        return _rows(self._part("robustness", "run a scenario with `uncertain`"), "controller")

    @property
    def parameters(self) -> pd.DataFrame:
        """Each parameter that a calibration has fitted, with its interval."""
        return _rows(self._part("calibration", "call kinetic.calibrate")["parameters"], "parameter")

    @property
    def fitted(self) -> Path:
        """The scenario that a calibration wrote, with its estimates and their intervals."""
        self._part("calibration", "call kinetic.calibrate")
        return self.folder / "calibration/fitted.conf"

    def stats(self, controller: str) -> pd.DataFrame:
        """The population's means, variance, cost and observables, with a row for each step."""
        return self.table(self._simulation(controller) + "/stats")

    def agents(self, controller: str) -> pd.DataFrame:
        """The last state, with a row for each agent."""
        return self.table(self._simulation(controller) + "/agents")

    def snapshots(self, controller: str, steps: Iterable[int] | None = None) -> pd.DataFrame:
        """Every agent at each stored step, or at those in `steps`, in the order of time."""
        tables = self._simulation(controller) + "/snapshots"
        stored = sorted(int(each.name[5:]) for each in (self.folder / tables).glob("step=*"))
        if not stored:
            raise InputError(f"{controller} has no snapshots; set simulation.snapshot-every")
        wanted = stored if steps is None else sorted(set(steps))
        if not wanted or set(wanted) - set(stored):
            raise InputError(f"steps must be some of the snapshots' {stored}, not {wanted}")
        # Snapshots before format 3 do not hold their time.
        times = self.stats(controller).set_index("step")["time"]
        frames = []
        for step in map(int, wanted):
            frame = self.table(f"{tables}/step={step}")
            for place, (name, value) in enumerate({"step": step, "time": times[step]}.items()):
                frame.insert(place, name, frame.pop(name) if name in frame else value)
            frames.append(frame)
        return pd.concat(frames, ignore_index=True)

    def table(self, path: str) -> pd.DataFrame:
        """Any table by its path in the folder, such as "networks/policy/curve"."""
        files = sorted((self.folder / path).glob("[!._]*.parquet"))
        if not files:
            raise InputError(f"{self._location} holds no table {path}")
        # File by file, so that no NAME=VALUE in the folder's own path becomes a column.
        parts = [pd.read_parquet(file, partitioning=None) for file in files]
        return pd.concat(parts, ignore_index=True)

    def policy(self, name: str = "policy", parameters: Mapping[str, float] | None = None) -> Policy:
        """A trained network of any kind, or a simulated controller, as a function of t and agents.

        `parameters` replaces the run's values of model parameters, for a policy that sees them.
        """
        given = [f"--parameter={key}={float(value)}" for key, value in (parameters or {}).items()]
        arguments = (*self._flags, *given, f"--controller={name}", self._location)
        if arguments not in self._policies:
            self._policies[arguments] = Policy(arguments)
        return self._policies[arguments]

    def __repr__(self) -> str:
        tables = [self.parameters] if self.summary.get("calibration") else []
        tables += [] if self.costs.empty else [self.costs]
        return "\n".join([f"<kinetic.{type(self).__name__} {self._location}>", *map(repr, tables)])

    def _repr_html_(self) -> str | None:
        """The whole report in a frame, so that it stays with a saved notebook."""
        if local_folder(self._location) is None or not self.report.is_file():
            return None
        # Without a base of its own, a link to a section would load the notebook into the frame.
        page = self.report.read_text(encoding="utf-8")
        page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            f'<div><iframe title="Kinetic report" width="100%" height="{REPORT_HEIGHT}"'
            ' style="border: 0" sandbox="allow-scripts allow-downloads"'
            f' srcdoc="{html.escape(page)}"></iframe></div>'
        )

    def _part(self, name: str, remedy: str) -> Any:
        if not self.summary.get(name):
            raise InputError(f"{self._location} holds no {name}; {remedy}")
        return self.summary[name]

    def _simulation(self, controller: str) -> str:
        if controller not in (known := self.summary["simulations"]):
            others = f", only {', '.join(known)}" if known else ""
            raise InputError(f"{self._location} holds no simulation of {controller}{others}")
        return f"simulations/{controller}"


class Sweep(Run):
    """The results in a sweep's folder."""

    @property
    def costs(self) -> pd.DataFrame:
        """The means over the seeds, indexed by the varied keys and the controller."""
        rows = self.summary["sweep"]
        table = _table([{**row, "values": {}} for row in rows])
        keys = list(rows[0]["values"])
        for key in keys:
            table[key] = [_as_given(row["values"][key]) for row in rows]
        return table.set_index([*keys, "controller"])


def _table(records: list[dict[str, Any]]) -> pd.DataFrame:
    """JSON has null for a number that is not known, such as the interval of one seed."""
    table = pd.json_normalize(records)
    return table.astype({name: float for name in table if table[name].isna().all()})


def _rows(records: Mapping[str, dict[str, Any]], index: str) -> pd.DataFrame:
    return _table(list(records.values())).set_axis(pd.Index(list(records), name=index))


def _as_given(typed: str) -> Any:
    """A number or a string comes back as it was given. A list or a block stays as it was typed."""
    try:
        value = json.loads(typed)
    except ValueError:
        return typed
    return typed if isinstance(value, list | dict) else value
