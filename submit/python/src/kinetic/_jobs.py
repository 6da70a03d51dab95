"""The calls that run a command, and return its folder."""

import json
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, TypedDict

import pandas as pd
from typing_extensions import Unpack

from kinetic import _command
from kinetic._errors import InputError, KineticError
from kinetic._progress import Progress
from kinetic._results import Run, Sweep, local_folder
from kinetic._values import Location, Values, absolute

Scenario = Location | Mapping[str, Any]
Keys = Mapping[str, Any]


class Options(TypedDict, total=False):
    """`progress=False` hides the bars. The others are the command's options of the same names."""

    overwrite: bool
    progress: bool
    master: str
    deploy_mode: str
    conf: Mapping[str, object]
    jars: Sequence[Location]


def run(
    scenario: Scenario,
    out: Location | None = None,
    set: Keys | None = None,
    initial: Location | pd.DataFrame | None = None,
    **options: Unpack[Options],
) -> Run:
    """Runs every stage that a scenario needs. The same call resumes, and skips what is done.

    Args:
        scenario: A file, or a dict of its keys, dotted or nested.
        out: The run folder. The default is runs/NAME for NAME.conf, and runs/scenario for a dict.
        set: Keys that override the scenario's.
        initial: The agents to start from, as a file or a DataFrame with x1.., v1.. and traits.
        options: overwrite, progress, master, deploy_mode, conf and jars.

    Raises:
        InputError: Kinetic refuses the input.
        KineticError: The job fails for another cause.
    """
    return _job("run", scenario, out, _with(set, "simulation.initial.file", initial), {}, options)


def sweep(
    scenario: Scenario,
    vary: Mapping[str, Iterable[Any]],
    out: Location | None = None,
    set: Keys | None = None,
    initial: Location | pd.DataFrame | None = None,
    **options: Unpack[Options],
) -> Run:
    """Simulates every combination of the values in `vary`, such as {"seed": range(1, 6)}.

    The other arguments are those of `run`. The default folder is runs/NAME-sweep.
    """
    if not vary:
        raise InputError("vary needs a key and its values, such as {'seed': [1, 2, 3]}")
    keys = _with(set, "simulation.initial.file", initial)
    return _job("sweep", scenario, out, keys, vary, options)


def calibrate(
    scenario: Scenario,
    out: Location | None = None,
    set: Keys | None = None,
    recording: Location | pd.DataFrame | None = None,
    **options: Unpack[Options],
) -> Run:
    """Fits the parameters of `calibration.fit`. The result has `parameters` and `fitted`.

    `recording` takes the place of `calibration.file`. The other arguments are those of `run`.
    """
    return _job("calibrate", scenario, out, _with(set, "calibration.file", recording), {}, options)


def open(
    folder: Location, *, conf: Mapping[str, object] | None = None, jars: Sequence[Location] = ()
) -> Run:
    """Opens the folder of a run, a sweep or a calibration, of this release or an earlier one.

    The networks of a model in Java need its `jars`.
    """
    with closing(Progress(shown=False)) as progress:
        return _read(absolute(folder), {"conf": conf or {}, "jars": jars}, progress.listen)


def _with(keys: Keys | None, key: str, file: Location | pd.DataFrame | None) -> Keys:
    if not isinstance(file, str | os.PathLike | pd.DataFrame | None):
        raise InputError(f"{key}: takes a path or a DataFrame, not a {type(file).__name__}")
    return {**(keys or {}), **({} if file is None else {key: file})}


def _job(
    command: str,
    scenario: Scenario,
    out: Location | None,
    keys: Keys,
    vary: Mapping[str, Iterable[Any]],
    options: Options,
) -> Run:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"{command}() got an unexpected keyword argument {min(unknown)!r}")
    name = "scenario" if isinstance(scenario, Mapping) else Path(scenario).stem
    folder = absolute(out or f"runs/{name}{'-sweep' if vary else ''}")
    with (
        tempfile.TemporaryDirectory(prefix="kinetic-") as scratch,
        closing(Progress(options.get("progress", True))) as progress,
    ):
        # fitted.conf names the tables that it was given, so they must outlive the call.
        kept = local_folder(folder) if command == "calibrate" else None
        values = Values(kept / "inputs" if kept else Path(scratch))
        written = Path(scratch, "scenario.conf")
        if isinstance(scenario, Mapping):
            written.write_text("\n".join(values.assignments(scenario)), encoding="ascii")
        arguments = [command, f"--out={folder}", *_flags(options)]
        arguments += [f"--set={assignment}" for assignment in values.assignments(keys)]
        arguments += [f"--vary={values.variation(key, each)}" for key, each in vary.items()]
        file = written if isinstance(scenario, Mapping) else os.path.expanduser(scenario)

        def as_given(text: str) -> str:
            """Takes out the files that the user has never seen."""
            for table, key in values.keys_of_tables.items():
                text = text.replace(table, f"the DataFrame of {key}")
            return re.sub(re.escape(str(written)) + r"(:[\d-]+)?: ", "", text)

        def listen(line: str) -> None:
            progress.listen(as_given(line))

        try:
            _command.call([*arguments, "--", str(file)], listen)
        except KineticError as fault:
            raise type(fault)(as_given(str(fault))) from None
        return _read(folder, options, listen)


def _read(folder: str, options: Options, listen: Callable[[str], None]) -> Run:
    conf = _flags({"conf": options.get("conf", {})})
    summary = json.loads(_command.call(["summary", "--json", *conf, folder], listen))
    kind = Sweep if "sweep" in summary else Run
    return kind(folder, summary, [*conf, *_flags({"jars": options.get("jars", [])})])


def _flags(options: Options) -> list[str]:
    flags = ["--overwrite"] if options.get("overwrite") else []
    if "master" in options:
        flags.append(f"--master={options['master']}")
    if "deploy_mode" in options:
        flags.append(f"--deploy-mode={options['deploy_mode']}")
    for key, value in options.get("conf", {}).items():
        flags.append(f"--conf={key}={json.dumps(value) if isinstance(value, bool) else value}")
    jars = options.get("jars", [])
    jars = [jars] if isinstance(jars, str | os.PathLike) else jars
    return flags + [f"--jars={absolute(jar)}" for jar in jars]
