"""List the examples, or print one as a project file."""

from argparse import ArgumentParser, Namespace

from shepherd_gui.cli import common
from shepherd_gui.files.examples import EXAMPLES, example_path


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME")
    common.add_json_argument(parser)


def execute(options: Namespace) -> None:
    if options.name is not None:
        print(example_path(options.name).read_text(encoding="utf-8"), end="")
    elif options.json:
        examples = [{"name": name, "title": title} for name, title in EXAMPLES.items()]
        common.print_json({"examples": examples, "cautions": []})
    else:
        for name, title in EXAMPLES.items():
            print(f"{name:<16}{title}")
