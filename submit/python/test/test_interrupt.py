"""A job on a terminal: its bar, Ctrl-C, and the death of its caller."""

import os
import pty
import re
import signal
import subprocess
import sys
import termios
import time
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil
import pytest

# It would take hours, so each test finds it under way, however fast the machine is.
ENDLESS = """
model { name = cucker-smale, dimension = 2 }
simulation { agents = 20000, steps = 1000000, controllers = [none], checkpoint-seconds = 0.01 }
"""
CALL = [sys.executable, "-c", "import kinetic; kinetic.run('endless.conf')"]


class Terminal:
    """A process that writes to a terminal of its own."""

    def __init__(self, command: list[str]) -> None:
        self.screen, device = pty.openpty()
        termios.tcsetwinsize(device, (24, 120))
        environment = {**os.environ, "TERM": "xterm"}
        # A shell's background job ignores Ctrl-C, and its children would inherit that.
        before = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.process = subprocess.Popen(command, stdout=device, stderr=device, env=environment)
        signal.signal(signal.SIGINT, before)
        os.close(device)
        self.shown = ""

    def wait_for(self, pattern: str) -> re.Match[str]:
        deadline = time.monotonic() + 300
        while not (found := re.search(pattern, self.shown)):
            assert time.monotonic() < deadline, f"it never showed {pattern}"
            try:
                self.shown += os.read(self.screen, 1 << 16).decode(errors="replace")
            except OSError:
                pytest.fail(f"it ended without {pattern}:\n{self.shown[-2000:]}")
        return found

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.screen)


@pytest.fixture
def stack() -> Iterator[ExitStack]:
    Path("endless.conf").write_text(ENDLESS)
    with ExitStack() as stack:
        yield stack


def start(stack: ExitStack, command: list[str]) -> Terminal:
    terminal = Terminal(command)
    stack.callback(terminal.close)
    return terminal


def job_of(stack: ExitStack, caller: Terminal) -> psutil.Process:
    (job,) = psutil.Process(caller.process.pid).children()
    stack.enter_context(suppress(psutil.NoSuchProcess))
    stack.callback(job.kill)
    return job


def test_an_interrupt_stops_the_job_and_the_same_call_resumes_it(stack: ExitStack) -> None:
    first = start(stack, CALL)
    first.wait_for(r"simulations/none: +\d+%\|.*\| .*step \d{4,} of 1000000")
    job = job_of(stack, first)
    first.process.send_signal(signal.SIGINT)
    first.wait_for(r"(?s)The same command resumes.*KeyboardInterrupt")
    assert not job.is_running()

    second = start(stack, CALL)
    assert int(second.wait_for(r"resuming \D*(\d+)\D")[1]) > 0

    # A kernel that is restarted has no time to stop its job.
    job = job_of(stack, second)
    second.process.kill()
    second.process.wait()
    with suppress(psutil.NoSuchProcess):
        for _ in range(600):
            if job.status() == psutil.STATUS_ZOMBIE:
                return
            psutil.wait_procs([job], timeout=0.1)
    assert not job.is_running()


def test_the_command_draws_a_bar_too(stack: ExitStack) -> None:
    terminal = start(stack, ["kinetic", "simulate", "endless.conf"])
    terminal.wait_for(r"\[ {12}\] simulations/none: step \d+ of 1000000")
    terminal.process.send_signal(signal.SIGINT)
    terminal.wait_for("kinetic: interrupted")
    assert terminal.process.wait() == 130
