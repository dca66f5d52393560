# One folder holding the window and the command, for all three systems. Run through build.py.
import os
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))
from shepherd_gui import __version__

# Pages and kernels are imported by name, and matplotlib picks its back ends at run time.
modules = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts)
    for folder in ("studies", "engine/kernels")
    for path in (ROOT / "shepherd_gui" / folder).rglob("[!_]*.py")
]
modules += ["PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets", "fontTools.subset"]

analysis = Analysis(
    [str(ROOT / "packaging" / "bundle_main.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "shepherd_gui/resources"),
        (str(ROOT / "docs"), "shepherd_gui/docs"),
        (str(ROOT / "build" / "THIRD-PARTY-NOTICES.txt"), "shepherd_gui"),
        *collect_data_files("docx", includes=["templates/*.docx", "templates/*.xml"]),
        *(entry for name in ("numba", "numpy", "scipy") for entry in copy_metadata(name)),
    ],
    hiddenimports=modules,
    hooksconfig={"matplotlib": {"backends": ["Agg", "PDF", "SVG"]}},
    excludes=[
        *("tkinter", "_tkinter", "PIL.ImageTk", "PIL._avif", "PIL._webp", "readline", "sqlite3"),
        *("pandas", "pytest", "hypothesis", "mypy", "pydantic.mypy", "pydantic.v1", "setuptools", "pygments", "rich"),
        *("PySide6.QtNetwork", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtTest", "PySide6.QtUiTools"),
        *("scipy.stats", "scipy.signal", "scipy.ndimage", "scipy.interpolate", "pydoc_data"),
        *("ssl", "_ssl", "_hashlib", "PIL._imagingcms"),
        *("pyqtgraph.opengl", "pyqtgraph.examples", "pyqtgraph.jupyter"),
    ],
    # numba caches only what has a real source file, and the cache folder is named after it.
    # python-docx reaches its templates by way of docx/parts/.., so that folder must exist.
    module_collection_mode={"shepherd_gui.engine": "py", "docx.parts": "pyz+py"},
)

UNUSED = re.compile(
    r"PySide6/(Qt/)?translations/|opengl32sw|Qt6?(Network|Pdf|Qml|Quick|VirtualKeyboard|EglFS|EglFs)"
    r"|plugins/(tls|networkinformation|egldeviceintegrations|generic|imageformats|iconengines)/"
    r"|platforms/(lib)?q(eglfs|linuxfb|minimal|vkkhr|vnc|direct2d)|platformthemes/libqgtk"
    r"|mpl-data/(sample_data|images)/|mpl-data/fonts/ttf/(STIX|DejaVuSerif)|pyqtgraph/icons/peegee"
    # What only the GTK theme and Qt's networking need.
    r"|^lib(atk|cairo|pango|gdk|gtk|gio-|pixman|thai|datrie|fribidi|harfbuzz|graphite|mount|blkid)"
    r"|^lib(gssapi|krb5|k5crypto|com_err|keyutils)"
)
binaries, datas = (
    [entry for entry in entries if not UNUSED.search(entry[0].replace(os.sep, "/"))]
    for entries in (analysis.binaries, analysis.datas)
)

icon = str(ROOT / "resources" / "icons" / "shepherd.png") if sys.platform != "linux" else None
archive = PYZ(analysis.pure)


def executable(name, console):
    return EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=icon,
        upx=False,
        codesign_identity=os.environ.get("MACOS_SIGNING_IDENTITY") or None,
        entitlements_file=str(ROOT / "packaging" / "macos" / "entitlements.plist"),
    )


folder = COLLECT(
    executable("shepherd-gui", console=False),
    # On Linux the two would be the same file, so build.py makes the command a link.
    *([] if sys.platform == "linux" else [executable("shepherd", console=True)]),
    binaries,
    datas,
    name="Shepherd",
    upx=False,
)

if sys.platform == "darwin":
    import platform
    import plistlib

    sys.path.insert(0, SPECPATH)
    from old_macos import promised

    oldest = "{}.{}".format(*promised(platform.machine()))
    info = plistlib.loads((ROOT / "packaging" / "macos" / "Info.plist").read_bytes())
    BUNDLE(
        folder,
        name="Shepherd.app",
        icon=icon,
        bundle_identifier=info["CFBundleIdentifier"],
        version=__version__,
        info_plist={**info, "CFBundleVersion": __version__, "LSMinimumSystemVersion": oldest},
    )
