"""The failures that users are shown."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class AavarthamError(Exception):
    """Something cannot be done. The message is one line that names the cause and, where there is one, the place."""


class WriteError(AavarthamError):
    """A file cannot be written. The message names that file, so the one that was being read must not be blamed."""


def explained(error: Exception) -> AavarthamError:
    """Any error as one that can be shown. One that nobody foresaw says what it was and where, for a bug report."""
    if isinstance(error, AavarthamError):
        return error
    if isinstance(error, MemoryError):
        return AavarthamError("there is not enough memory")
    if isinstance(error, OSError) and error.strerror:
        return AavarthamError(f"{error.filename}: {error.strerror.lower()}" if error.filename else error.strerror)
    place, step = "", error.__traceback__
    while step:
        if "aavartham" in (path := Path(step.tb_frame.f_code.co_filename)).parts:
            place = f", in {path.name} at line {step.tb_lineno}"
        step = step.tb_next
    return AavarthamError(f"a fault in aavartham itself{place}: {type(error).__name__}: {error}")


@contextmanager
def needing(package: str, purpose: str) -> Iterator[None]:
    """Around the import of a package that has no build for some systems, where the app is installed without it."""
    try:
        yield
    except ImportError as error:
        reason = "is not installed, and may have no build for this system"
        if not isinstance(error, ModuleNotFoundError):
            reason = f"cannot be loaded: {error}"
        raise AavarthamError(f"{purpose} needs the Python package “{package}”, which {reason}") from None
