"""What Kinetic raises, and what it warns with."""

import inspect
import warnings


class KineticError(RuntimeError):
    """A job has failed, say because a disk is full. The text is Kinetic's own message."""


class InputError(KineticError, ValueError):
    """A fault in what Kinetic was given, for which the command ends with exit code 2."""


class KineticWarning(UserWarning):
    """A doubt about the input or a result."""


def warn(message: str) -> None:
    """Warns at the line that called this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, KineticWarning, stacklevel=level)
