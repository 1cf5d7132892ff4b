"""Arguments in, one call out."""

import gc
import io
import os
import sys
from collections.abc import Sequence

from aavartham.cli.arguments import parse
from aavartham.cli.commands import COMMANDS
from aavartham.cli.console import tell, told
from aavartham.model.errors import explained


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a file or a pipe its ANSI code page, which has no dotted letters.
            is_code_page = stream.encoding.lower().startswith("cp") and not stream.isatty()
            stream.reconfigure(encoding="utf-8" if is_code_page else None, errors="replace")
    told.clear()
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # our matrices are small, and its threads only spin on a busy core
    options = parse(sys.argv[1:] if arguments is None else arguments)
    if options.command == "app":
        gc.disable()  # start-up makes many objects and no garbage. The app turns it back on once it is drawn
    try:
        status = COMMANDS[options.command](options)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails again
        return 0
    except Exception as error:
        tell(str(explained(error)))
        return 1
    except KeyboardInterrupt:
        return 130
    finally:
        gc.enable()
