"""Starts and stops the launcher, and turns the way it ended into an exception."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import IO

from kinetic._errors import InputError, KineticError

FAILURE_MARK = "kinetic: "
BAD_INPUT = 2
SECONDS_TO_STOP = 30
LAST_LINES_SHOWN = 20


def launcher() -> list[str]:
    """That of the Kinetic in the wheel, or of the checkout under `pip install --editable`."""
    package = Path(__file__).resolve().parent
    home = package / "home" if (package / "home").is_dir() else package.parents[3]
    return ["bash", str(home / "submit/kinetic")]


def start(
    arguments: Sequence[str], stdin: int, stdout: int | IO[bytes], stderr: int | IO[bytes]
) -> subprocess.Popen[bytes]:
    """Starts a command out of reach of Ctrl-C. It ends by itself if this process dies."""
    # The JVM's own warnings would go to standard output, among the results.
    options = f"-Xlog:disable -Dkinetic.caller={os.getpid()} "
    try:
        return subprocess.Popen(
            [*launcher(), *arguments],
            stdin=stdin,
            stdout=stdout,
            stderr=stderr,
            env={**os.environ, "KINETIC_JAVA_OPTS": options + os.getenv("KINETIC_JAVA_OPTS", "")},
            start_new_session=True,
        )
    except OSError as cause:
        raise KineticError(f"cannot start Kinetic's launcher: {cause}") from cause


def stop(process: subprocess.Popen[bytes]) -> None:
    """Ends a command as Ctrl-C would, and by force if that is slow or is itself interrupted."""
    try:
        _send(process, signal.SIGTERM)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(SECONDS_TO_STOP)
    finally:
        _send(process, signal.SIGKILL)
        process.wait()


def call(arguments: Sequence[str], listen: Callable[[str], None]) -> str:
    """Runs a command, and returns its output. Its other lines go to `listen` as they come."""
    with (
        tempfile.TemporaryFile() as output,
        start(arguments, subprocess.DEVNULL, output, subprocess.PIPE) as process,
    ):
        assert process.stderr
        lines: list[str] = []
        failed = False
        try:
            for line in map(decode, process.stderr):
                lines.append(line)
                failed = failed or line.startswith(FAILURE_MARK)
                if not failed:
                    listen(line)
            process.wait()
        except BaseException:
            stop(process)
            # It says how to resume, or how to stop a job that a cluster has taken.
            for line in _message(map(decode, process.stderr)):
                print(line, file=sys.stderr)
            raise
        if process.returncode:
            raise failure(process.returncode, lines)
        output.seek(0)
        return decode(output.read())


def failure(exit_code: int, lines: Sequence[str]) -> KineticError:
    """The exception for a command that has ended with these lines on standard error."""
    message = "\n".join(_message(lines)).removeprefix(FAILURE_MARK)
    if not message:
        ending = f"signal {-exit_code}" if exit_code < 0 else f"exit code {exit_code}"
        message = "\n".join([f"Kinetic ended with {ending}.", *lines[-LAST_LINES_SHOWN:]])
    return InputError(message) if exit_code == BAD_INPUT else KineticError(message)


def decode(text: bytes) -> str:
    return text.decode(errors="replace").removesuffix("\n")


def _message(lines: Iterable[str]) -> list[str]:
    """A failure's message runs from its mark to the end."""
    message: list[str] = []
    for line in lines:
        if message or line.startswith(FAILURE_MARK):
            message.append(line)
    return message


def _send(process: subprocess.Popen[bytes], number: signal.Signals) -> None:
    if process.poll() is None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, number)
