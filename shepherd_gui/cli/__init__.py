"""The `shepherd` command."""

import argparse
import errno
import io
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress

from shepherd_gui import __version__
from shepherd_gui.cli import (
    change,
    compete,
    examples,
    export,
    fit,
    import_,
    pip,
    run,
    survey,
    sweep,
)
from shepherd_gui.cli.fishery import advice, forecast, reference, risk
from shepherd_gui.engine.compiler import warm_up
from shepherd_gui.files.disk import cause_of
from shepherd_gui.folders import log_path
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.survey import helpers

_CLOSED = errno.EPIPE, errno.EINVAL  # a pipe, on Unix and on Windows
_COMMANDS = (
    import_,
    advice,
    reference,
    risk,
    forecast,
    run,
    compete,
    pip,
    sweep,
    fit,
    change,
    survey,
    export,
    examples,
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status 0 on success, 2 for bad input or output, 130 when interrupted, else 1."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected stream on Windows would use a code page that has no λ.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if arguments[:1] == [warm_up.FLAG]:  # how a bundled command starts its own compilers
        warm_up.compile_kernels(arguments[1:])
        return 0
    if arguments == [helpers.FLAG]:
        helpers.serve()
    parser = argparse.ArgumentParser(
        prog="shepherd", description="The evolution of density regulation in fished stocks."
    )
    parser.add_argument("--version", action="version", version=f"Shepherd {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for module in _COMMANDS:
        name = module.__name__.rpartition(".")[2].rstrip("_")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(execute=module.execute)
    try:
        return _run(parser, arguments)
    except KeyboardInterrupt:
        return 130
    except InputError as error:
        return _refuse(str(error), 2)
    except OSError as error:
        if error.filename is None:  # the output, which must not be tried again at exit
            with suppress(OSError, ValueError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if error.errno in _CLOSED:
                return 141
        return _refuse(f"{error.filename or 'the output cannot be written'}: {cause_of(error)}", 2)
    except MemoryError:
        return _refuse("there is not enough memory; ask for less at once", 1)
    except Exception as error:
        return _refuse(f"an unexpected error, {error!r}{_logged()}", 1)


def _run(parser: argparse.ArgumentParser, arguments: list[str]) -> int:
    try:
        options = parser.parse_args(arguments)
        options.execute(options)
    finally:
        if sys.stdout:
            sys.stdout.flush()
    return 0


def _refuse(message: str, status: int) -> int:
    try:
        print(f"shepherd: {message}", file=sys.stderr, flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
    return status


def _logged() -> str:
    """Of the error being handled."""
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        with log_path().open("a", encoding="utf-8") as log:
            log.write(f"Shepherd {__version__}: {sys.argv}\n{traceback.format_exc()}")
        return f". The details are in {log_path()}"
    return ""
