"""Shows the lines of a command as bars and warnings."""

import re
import sys
import warnings
from typing import Any

from tqdm import TqdmWarning

from kinetic._errors import warn

with warnings.catch_warnings():
    # Without ipywidgets a notebook gets a bar of text, which is no cause for a warning.
    warnings.simplefilter("ignore", TqdmWarning)
    from tqdm.auto import tqdm

WARNING = re.compile(r"(\S+: )?warning: (.*)")
RUN_OF_SWEEP = re.compile(r"run (\d+) of (\d+): (.*)")
OF_OUTPUT = re.compile(r"([\w/.-]+)[:,] (.*)")
COUNT = re.compile(r"(?:^|: )\w+ (\d+) of (\d+)(?:,|$)")
NO_TOTAL = re.compile(r"\w+ \d+,")
BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}"
# A bar counts shares, since training changes its planned epochs as it goes.
FULL = 10**9


class Progress:
    """A bar for each stage, or one for a whole sweep. Warnings are given even if it is hidden."""

    def __init__(self, shown: bool) -> None:
        self._shown = shown
        self._bar: tqdm[Any] | None = None
        self._in_sweep = False
        self._warned: set[str] = set()

    def listen(self, line: str) -> None:
        if warning := WARNING.fullmatch(line):
            self._warn_once((warning[1] or "") + warning[2])
        elif not self._shown:
            return
        elif run := RUN_OF_SWEEP.fullmatch(line):
            self._in_sweep = True
            self._move("sweep", int(run[1]) - 1, int(run[2]), run[3])
        elif not (stage := OF_OUTPUT.fullmatch(line)) or not self._follow(stage[1], stage[2]):
            tqdm.write(line, file=sys.stderr)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar, self._in_sweep = None, False

    def _follow(self, output: str, news: str) -> bool:
        """Whether a bar has taken the news of an output."""
        if self._in_sweep and output != "sweep":
            return True
        if news == "started":
            if not self._in_sweep:
                self._move(output, 0, 1, "")
        elif self._bar is None:
            return False
        elif news.startswith(("done in ", "up to date")):
            self._move(output, 1, 1, "" if self._in_sweep else news)
            self.close()
        elif count := COUNT.search(news):
            self._move(output, int(count[1]), int(count[2]), news)
        elif NO_TOTAL.match(news):
            self._bar.set_postfix_str(news)
        else:
            return False
        return True

    def _move(self, label: str, done: int, total: int, news: str) -> None:
        if self._bar is None:
            self._bar = tqdm(desc=label, total=FULL, bar_format=BAR, miniters=0, dynamic_ncols=True)
        self._bar.set_postfix_str(news, refresh=False)
        self._bar.update(FULL * min(done, total) // max(total, 1) - self._bar.n)

    def _warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            with tqdm.external_write_mode(file=sys.stderr):
                warn(message)
