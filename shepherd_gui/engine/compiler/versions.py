"""The versions of what the results are computed with."""

import platform
from importlib.metadata import version


def library_versions() -> str:
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba"))
    return f"Python {platform.python_version()}, {libraries}"
