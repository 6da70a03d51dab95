"""The `kinetic` command."""

import os
import signal
import sys

from kinetic._command import launcher


def main() -> None:
    # Python ignores these two, which the launcher would inherit.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execvp("bash", [*launcher(), *sys.argv[1:]])


if __name__ == "__main__":
    main()
