"""The licence notices of everything that a bundle contains, gathered from what is installed."""

import re
import sys
from importlib.metadata import Distribution, PackageNotFoundError, distribution
from pathlib import Path

_LICENCES = Path(__file__).parent / "licences"
_PREFACE = """Shepherd includes the software below, each under its own licence.

Qt, PySide6 and Shiboken are used under the GNU Lesser General Public License, version 3, which
follows with the GNU General Public License that it extends. They are unmodified shared libraries
in this program's folder, and you may replace them with your own builds. Their source, and the
licences of the code that Qt itself includes, are at https://download.qt.io/official_releases/ and
https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def _required(name: str, found: dict[str, Distribution]) -> dict[str, Distribution]:
    for requirement in distribution(name).requires or []:
        needed = re.split(r"[^\w.-]", requirement)[0].lower()
        if needed not in found and "extra" not in requirement.partition(";")[2]:
            try:
                found[needed] = distribution(needed)
            except PackageNotFoundError:  # for another system
                continue
            _required(needed, found)
    return found


def notices_text() -> str:
    sections = {
        path.stem: path.read_text(encoding="utf-8")
        for path in sorted(_LICENCES.iterdir(), reverse=True)
    }
    python = Path(sys.base_prefix)
    for path in (python / "LICENSE.txt", *python.glob("lib/python3*/LICENSE.txt")):
        if path.exists():
            sections["Python"] = path.read_text(encoding="utf-8", errors="replace")
    packages = _required("shepherd-gui", {"pyinstaller": distribution("pyinstaller")})
    for _, package in sorted(packages.items()):
        files = [
            f
            for f in package.files or []
            if re.match(r"LICEN[CS]E|COPYING|NOTICE", f.name.upper())
            and f.suffix not in (".py", ".pyc")
        ]
        texts = [
            Path(str(file.locate())).read_text(encoding="utf-8", errors="replace") for file in files
        ]
        stated = (
            package.metadata.get_all("License-Expression")
            or package.metadata.get_all("License")
            or []
        )
        sections[f"{package.name} {package.version}"] = "\n\n".join(texts or stated)
    return _PREFACE + "".join(
        f"\n{'=' * 78}\n{name}\n{'=' * 78}\n{text}\n" for name, text in sections.items()
    )
