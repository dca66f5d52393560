"""The `shepherd` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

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
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.survey import helpers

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
    """Exit status 0 on success, 2 for bad input and 130 when interrupted."""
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
    options = parser.parse_args(arguments)
    try:
        options.execute(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"shepherd: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
