"""Runs a command, and turns what goes wrong into a message and an exit status."""

import io
import os
import sys
from collections.abc import Callable

from gramdev.errors import GramdevError


def run_command(command: Callable[[], int]) -> int:
    for stream, errors in ((sys.stdout, "strict"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors)
    try:
        status = command()
        sys.stdout.flush()
    except GramdevError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # Python flushes again on exit, which would print a second error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 0
        print(f"{error.filename or 'gramdev'}: {error.strerror or error}", file=sys.stderr)
        return 2
    return status
