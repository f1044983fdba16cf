"""What goes wrong, and what the user should hear though nothing has."""

import inspect
import logging
import warnings


class Error(Exception):
    """A server could not be reached or refused, or a job failed."""


class InputError(Error, ValueError):
    """A problem, a plan or an option is wrong."""

    @property
    def faults(self) -> list[str]:
        """Each has its place and its cause."""
        return str(self).splitlines()


class SyncrouteWarning(UserWarning):
    """Something had to be assumed or ignored, or a server is away."""


def warn(text: str) -> None:
    """The warning points at the user's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, SyncrouteWarning, stacklevel=level)


def tell(line: str) -> None:
    """Takes a line that the command would write to standard error."""
    if line.startswith("warning: "):
        warn(line.removeprefix("warning: "))
    else:
        logging.getLogger("syncroute").info("%s", line)
