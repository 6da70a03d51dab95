"""Writes Python's values as a scenario's keys, so that text stays text."""

import hashlib
import json
import math
import numbers
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from kinetic._errors import InputError

Location = str | os.PathLike[str]
Key = tuple[str, ...]

# The keys that hold a file, and the blocks whose keys are the names of a file's columns.
FILE_KEY = re.compile(r"simulation\.initial\.file|calibration\.file|controllers\.[^.]+\.from")
WHERE_BLOCKS = {("simulation", "initial", "where"), ("calibration", "where")}


def has_scheme(location: str) -> bool:
    return re.match(r"[A-Za-z][A-Za-z0-9+.-]*:/", location) is not None


def absolute(location: Location) -> str:
    """A Hadoop path as it is, and a local one from the root."""
    text = os.fspath(location)
    return text if has_scheme(text) else str(Path(os.path.expanduser(text)).absolute())


def quote(text: str) -> str:
    """A string in HOCON, without a character that --set, --vary or a scenario's checks look for."""
    return '"' + re.sub(r'\\"|\\\\|[$=\[]', _escape, json.dumps(text)[1:-1]) + '"'


def _escape(found: re.Match[str]) -> str:
    return f"\\u{ord(found[0][-1]):04x}"


class Values:
    """Turns values into HOCON. A DataFrame becomes a Parquet file in the folder `tables`."""

    def __init__(self, tables: Path) -> None:
        self._tables = tables
        self.keys_of_tables: dict[str, str] = {}

    def assignments(self, block: Mapping[str, Any], parent: Key = ()) -> Iterator[str]:
        """A `key=value` for each value in a dict, whose keys may be dotted or nested."""
        for name, value in block.items():
            key = _extend(parent, name)
            if isinstance(value, Mapping) and value:
                yield from self.assignments(value, key)
            else:
                yield f"{_path(key)}={self._write(value, key)}"

    def variation(self, name: str, values: Iterable[Any]) -> str:
        """The `key=a,b,c` of a sweep."""
        if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
            raise InputError(f"vary: {name}: takes a list of values, not {values!r}")
        key = _extend((), name)
        return _path(key) + "=" + ",".join(self._write(value, key) for value in values)

    def _write(self, value: Any, key: Key) -> str:
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, pd.DataFrame):
            return quote(self._store(value, ".".join(key)))
        if isinstance(value, str | os.PathLike):
            is_file = FILE_KEY.fullmatch(".".join(key))
            return quote(absolute(value) if is_file else os.fspath(value))
        if value is None or isinstance(value, int):
            return json.dumps(value)
        if isinstance(value, numbers.Real):
            # Kinetic refuses NaN and infinity by their key, if they are written as text.
            return repr(float(value)) if math.isfinite(value) else quote(json.dumps(value))
        if isinstance(value, Mapping):
            fields = (
                f"{_path(_extend(key, name)[len(key) :])}: {self._write(item, _extend(key, name))}"
                for name, item in value.items()
            )
            return "{" + ", ".join(fields) + "}"
        if isinstance(value, list | tuple | range | pd.Series | pd.Index):
            return "[" + ", ".join(self._write(item, key) for item in value) + "]"
        raise InputError(f"{'.'.join(key)}: a scenario cannot hold a {type(value).__name__}")

    def _store(self, table: pd.DataFrame, key: str) -> str:
        """Equal tables give equal files, by which Kinetic knows that it may resume."""
        try:
            content = table.rename(columns=str).to_parquet()
        except (pa.ArrowException, ValueError) as cause:
            raise InputError(f"{key}: the DataFrame cannot be stored: {cause}") from cause
        file = self._tables / f"{hashlib.sha256(content).hexdigest()[:16]}.parquet"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
        self.keys_of_tables[str(file)] = key
        return str(file)


def _extend(parent: Key, name: object) -> Key:
    """Dots part a key, except within the name of a column."""
    key, rest = parent, str(name)
    while key not in WHERE_BLOCKS and "." in rest:
        first, rest = rest.split(".", 1)
        key += (first,)
    return (*key, rest)


def _path(key: Key) -> str:
    return ".".join(
        part
        if re.fullmatch(r"[A-Za-z][\w-]*", part, re.ASCII) and part != "include"
        else quote(part)
        for part in key
    )
