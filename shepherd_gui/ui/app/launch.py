"""The `shepherd-gui` command. Qt is imported late, as the kernel compilers start here too."""

import argparse
import os
import sys
from pathlib import Path

from shepherd_gui import __version__
from shepherd_gui.engine.compiler import warm_up
from shepherd_gui.studies.survey import helpers


def _check_page(parser: argparse.ArgumentParser, name: str) -> None:
    from shepherd_gui.model.base import did_you_mean
    from shepherd_gui.studies.pages import PAGES, page_named

    if not any(page_named(kind, name) for kind in PAGES):
        titles = (page.title.lower() for pages in PAGES.values() for page in pages)
        parser.error(f'--page: there is no page "{name}"; {did_you_mean(name, titles)}')


def main() -> int:
    for name in ("stdout", "stderr"):  # a windowed program on Windows has neither
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    parser = argparse.ArgumentParser(prog="shepherd-gui", description="Open the Shepherd window.")
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="a project, or data to import"
    )
    parser.add_argument("--page", metavar="KEY", help="the page to open on, such as advice")
    parser.add_argument("--version", action="version", version=f"Shepherd {__version__}")
    parser.add_argument(
        "--self-test", action="store_true", help="check this installation, then exit"
    )
    parser.add_argument(warm_up.FLAG, nargs="+", help=argparse.SUPPRESS)
    parser.add_argument(helpers.FLAG, action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.survey_helper:
        helpers.serve()
    if options.compile_kernels:
        warm_up.compile_kernels(options.compile_kernels)
        return 0
    if options.page:
        _check_page(parser, options.page)
    warm_up.request()

    from shepherd_gui.ui.app.application import Application

    application = Application()
    if options.self_test:
        from shepherd_gui.ui.app.self_test import self_test

        return self_test()
    return application.run(options.files, options.page)
