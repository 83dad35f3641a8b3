"""Whatever stops a command becomes one line and an exit code. That code is never 1, "refuted"."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NoReturn

import click

from exactld.model.errors import InputError, MachineError, cause, printable, quoted

BAD_INPUT, UNDECIDED, FAILED, INTERRUPTED, PIPE_CLOSED = 2, 3, 4, 130, 141
_ON_WINDOWS = sys.platform == "win32"


@contextmanager
def reported() -> Iterator[None]:
    """Run a part of a command, and see that its output arrives."""
    try:
        if sys.stdout is None:
            raise MachineError("standard output is closed; send it to a file or a pipe.")
        try:
            yield
        finally:
            sys.stdout.flush()  # a verdict's exit code holds only once the verdict is written
    except (click.UsageError, click.exceptions.Exit):
        raise
    except (KeyboardInterrupt, click.Abort):
        _stop("Interrupted.", INTERRUPTED)
    except Exception as error:
        if os.environ.get("EXACTLD_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        _stop(*_explained(error))


@contextmanager
def own_exit_code() -> Iterator[None]:
    """Run the whole process, and exit with 4 if a C library ends it.

    Out of memory, OpenBLAS prints a line and calls `exit(1)`, which Python never sees. So C's
    `exit` gets a handler that sets the code. It runs the latest handler first.
    """
    _at_c_exit(FAILED)
    try:
        yield
    except SystemExit as stop:  # click ends every run so
        _at_c_exit(int(stop.code or 0))
        raise


def _at_c_exit(code: int) -> None:
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError, MemoryError):
            import ctypes

            libc = ctypes.CDLL(None)
            libc["__cxa_atexit"](libc["_exit"], ctypes.c_void_p(code), None)


def _explained(error: Exception) -> tuple[str, int]:
    match error:
        case MachineError():
            return f"Error: {error}", FAILED
        case InputError():
            return f"Error: {error}", BAD_INPUT
        case TimeoutError():
            return "Undecided: time ran out. Allow more with --timeout.", UNDECIDED
        case MemoryError():
            return "Error: out of memory; try a smaller input, or allow more memory.", FAILED
        case OSError() if _is_closed_pipe(error):
            return "", PIPE_CLOSED  # the reader has what it wanted
        case OSError():
            place = f"{error.filename}: " if error.filename else ""
            return f"Error: {place}{cause(error)}; the command did not finish.", FAILED
        case ImportError():
            reason = quoted(error.__cause__ or error, 200)  # NumPy wraps it in a page of advice
            return f"Error: a library could not be loaded ({reason}).", FAILED
    return (
        f"Error: exactld itself failed ({type(error).__name__}: {quoted(error, 200)}). Please "
        "report it, with what EXACTLD_TRACEBACK=1 adds to this message."
    ), FAILED


def _is_closed_pipe(error: OSError) -> bool:
    # Windows calls a write to a closed pipe an invalid argument.
    on_windows = _ON_WINDOWS and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or on_windows


def _stop(message: str, code: int) -> NoReturn:
    if message:
        with suppress(OSError):
            click.echo(printable(message), err=True)
    # What cannot be written now would fail again as Python exits, and change the exit code.
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
    sys.exit(code)
