"""The virtual environment in .venv: made when it is needed, and made again if it is broken."""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
_HEALTHY = "import sys, pip; sys.exit(sys.version_info < (3, 11))"


def program(name: str) -> str:
    return str(VENV / ("Scripts" if os.name == "nt" else "bin") / name)


def _works() -> bool:
    """Not if it was cut short, or if the Python that it was made from has gone."""
    try:
        done = subprocess.run([program("python"), "-c", _HEALTHY], capture_output=True)
    except OSError:
        return False
    return done.returncode == 0


def _create() -> None:
    if (sys.platform, platform.machine()) == ("darwin", "x86_64") and sys.version_info >= (3, 14):
        sys.exit("On an Intel Mac, Shepherd needs Python 3.11 to 3.13: numba has no later build.")
    python = getattr(sys, "_base_executable", sys.executable)  # this may be .venv's own
    shutil.rmtree(VENV, ignore_errors=True)
    if subprocess.call([python, "-m", "venv", str(VENV)]):
        sys.exit("Python could not make a virtual environment. On Debian, install python3-venv.")


def _pip_install(extra: str) -> bool:
    project = f".[{extra}]" if extra else "."
    # Building numba or scipy from source would fail slowly, and in a compiler's words.
    wheels = "--only-binary=numba,llvmlite,numpy,scipy,matplotlib,pydantic-core,python-calamine"
    pip = [program("python"), "-m", "pip", "install", "--quiet", wheels]
    pip += ["--no-compile"] * (extra == "dev")  # most of what that brings is never imported
    return subprocess.call([*pip, "-c", "packaging/constraints.txt", "-e", project], cwd=ROOT) == 0


def install(extra: str) -> None:
    wanted = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)
    stamp = VENV / f"installed-{extra}-{hashlib.sha256(wanted).hexdigest()[:12]}"
    unfinished, works = VENV / "unfinished", _works()
    if works and stamp.exists():
        return
    print(f"Setting up {VENV}. This takes a minute or two, once.", file=sys.stderr, flush=True)
    # pip takes a package that it had half unpacked for installed.
    if unfinished.exists() or not works:
        _create()
    unfinished.touch()
    if not _pip_install(extra):
        sys.exit(
            f"The libraries could not be installed for Python {platform.python_version()}. Check "
            "the network, or use Python 3.11 to 3.14. The next try starts afresh."
        )
    stamp.touch()
    unfinished.unlink()
