"""Run, test or check Shepherd from a checkout. Needs only Python 3.11 to 3.14.

Each command first sets up what it needs: a virtual environment in .venv, and on Linux the system
libraries that Qt uses. Further arguments are passed on.
"""

import argparse
import ctypes.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import environment
from environment import ROOT

# Library, and the Debian or Ubuntu package that holds it.
QT_LIBRARIES = {
    "GL": "libgl1",
    "EGL": "libegl1",
    "glib-2.0": "libglib2.0-0",
    "dbus-1": "libdbus-1-3",
    "xkbcommon": "libxkbcommon0",
    "fontconfig": "libfontconfig1",
}
WINDOW_LIBRARIES = {
    "xkbcommon-x11": "libxkbcommon-x11-0",
    "xcb-cursor": "libxcb-cursor0",
    "xcb-icccm": "libxcb-icccm4",
    "xcb-keysyms": "libxcb-keysyms1",
    "xcb-shape": "libxcb-shape0",
}
# Command: its description, the extras it needs, and the programs it runs.
COMMANDS: dict[str, tuple[str, str, list[list[str]]]] = {
    "run": ("open the window", "", [["python", str(ROOT / "main.py")]]),
    "cli": ("the shepherd command", "", [["shepherd"]]),
    "test": ("the tests", "dev", [["python", "-m", "pytest", "-n", "auto", "--maxprocesses=4"]]),
    "lint": (
        "ruff, mypy and import-linter",
        "dev",
        [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]],
    ),
    "bench": ("the benchmarks", "dev", [["python", "-m", "tests.benchmarks"]]),
    "build": ("this system's installer", "bundle", [["python", "packaging/build.py"]]),
}


def call(command: list[str], folder: Path | None = None) -> None:
    if status := subprocess.call(command, cwd=folder):
        sys.exit(status)


def install_system_libraries(libraries: dict[str, str]) -> None:
    missing = [package for name, package in libraries.items() if not ctypes.util.find_library(name)]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        missing.append("fonts-dejavu-core")
    if not missing:
        return
    may_ask = shutil.which("sudo") and (sys.stdin.isatty() or os.environ.get("CI"))
    if shutil.which("apt-get") and (os.geteuid() == 0 or may_ask):
        print("Installing what Qt needs:", *missing, flush=True)
        apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        apt = apt if os.geteuid() == 0 else ["sudo", *apt]
        subprocess.call([*apt, "update"])
        if subprocess.call([*apt, "install", "-y", "--no-install-recommends", *missing]) == 0:
            return
    sys.exit(
        f"Qt needs these packages (Debian's names); install them and try again: {' '.join(missing)}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    summary = "; ".join(f"{name}: {entry[0]}" for name, entry in COMMANDS.items())
    parser.add_argument("command", choices=COMMANDS, help=summary)
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    _, extra, programs = COMMANDS[options.command]
    if sys.platform == "linux" and options.command not in ("cli", "lint"):
        install_system_libraries(
            QT_LIBRARIES | ({} if options.command == "test" else WINDOW_LIBRARIES)
        )
    try:
        environment.install(extra)
        for name, *arguments in programs:
            # The user's own file names are relative to where the user is.
            call(
                [environment.program(name), *arguments, *options.arguments], ROOT if extra else None
            )
    except KeyboardInterrupt:
        sys.exit(130)
