"""Build this system's installer into dist/. Usually run as `python packaging/dev.py build`."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import time
from pathlib import Path

import old_macos
from notices import notices_text
from PIL import Image

from shepherd_gui import __version__

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
NOTICES = BUILD / "THIRD-PARTY-NOTICES.txt"
ICON = ROOT / "resources" / "icons" / "shepherd.png"


def run(*command: str | Path) -> None:
    subprocess.run([str(part) for part in command], check=True)


def run_patiently(*command: str | Path, tries: int = 6) -> None:
    """For hdiutil, which fails with "Resource busy" while the system is scanning new files."""
    for done in range(1, tries):
        if subprocess.call([str(part) for part in command]) == 0:
            return
        time.sleep(5 * done)
    run(*command)


def freeze() -> Path:
    if sys.platform == "darwin":
        old_macos.install_wheels(platform.machine(), BUILD / "wheels")
    NOTICES.write_text(notices_text(), encoding="utf-8")
    folders = ["--distpath", str(DIST), "--workpath", str(BUILD / f"pyinstaller-{sys.platform}")]
    run(
        sys.executable,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level=ERROR",
        *folders,
        PACKAGING / "shepherd.spec",
    )
    shutil.copy(NOTICES, DIST / "Shepherd")
    return DIST / "Shepherd"


def linux_tarball(bundle: Path) -> Path:
    (bundle / "shepherd").symlink_to("shepherd-gui")
    for library in bundle.rglob("*.so*"):
        # strip corrupts a library that a wheel's builder has relinked to its own .libs folder.
        relinked = ".libs" in library.parent.name or b"$ORIGIN" in library.read_bytes()
        if not library.is_symlink() and (not relinked or "llvmlite" in library.parts):
            run("strip", "--strip-unneeded", library)
    for path in (*(PACKAGING / "linux").iterdir(), ICON):
        shutil.copy(path, bundle)

    def unowned(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        return entry.replace(uid=0, gid=0, uname="", gname="", deep=False)

    target = DIST / f"Shepherd-{__version__}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(target, "w:gz", compresslevel=6) as archive:
        archive.add(bundle, "Shepherd", filter=unowned)
    return target


def windows_installer(bundle: Path) -> Path:
    target, icon = DIST / f"Shepherd-{__version__}-windows-setup.exe", BUILD / "shepherd.ico"
    Image.open(ICON).save(icon)
    values = {"VERSION": __version__, "BUNDLE": bundle, "OUTPUT": target, "ICON": icon}
    # NSIS for Windows has only 32-bit stubs, and wine without multiarch runs only 64-bit ones.
    values["TARGET"] = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"
    makensis = shutil.which("makensis") or shutil.which(
        "makensis", path=r"C:\Program Files (x86)\NSIS"
    )
    if makensis is None:
        sys.exit("The Windows installer needs NSIS: install it, then build again.")
    run(
        makensis,
        "-V2",
        *(f"-D{name}={value}" for name, value in values.items()),
        PACKAGING / "windows" / "installer.nsi",
    )
    return target


def macos_disk_image() -> Path:
    """PyInstaller has signed the app: with MACOS_SIGNING_IDENTITY if that is set, else ad hoc."""
    app, stage = DIST / "Shepherd.app", BUILD / "dmg"
    target = DIST / f"Shepherd-{__version__}-macos-{platform.machine()}.dmg"
    if problems := old_macos.too_new(app, platform.machine()):
        sys.exit("\n".join(["The app would not start on the macOS that it promises:", *problems]))
    run("codesign", "--verify", "--deep", "--strict", app)
    shutil.rmtree(stage, ignore_errors=True)
    stage.mkdir()
    run("ditto", app, stage / app.name)
    (stage / "Applications").symlink_to("/Applications")
    shutil.copy(NOTICES, stage)
    run_patiently(
        "hdiutil",
        "create",
        "-volname",
        "Shepherd",
        "-srcfolder",
        stage,
        "-ov",
        "-format",
        "ULMO",
        target,
    )
    if identity := os.environ.get("MACOS_SIGNING_IDENTITY"):
        run("codesign", "--timestamp", "--sign", identity, target)
        if profile := os.environ.get("MACOS_NOTARY_PROFILE"):
            run("xcrun", "notarytool", "submit", target, "--keychain-profile", profile, "--wait")
            run("xcrun", "stapler", "staple", target)
    return target


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--bundle-only", action="store_true", help="stop at the folder dist/Shepherd"
    )
    parser.add_argument(
        "--windows-bundle", type=Path, help="only pack this folder as a Windows installer"
    )
    options = parser.parse_args()
    for folder in (BUILD, DIST):
        folder.mkdir(exist_ok=True)
    if options.windows_bundle:
        target = windows_installer(options.windows_bundle.resolve())
    elif options.bundle_only:
        target = freeze()
    elif sys.platform == "darwin":
        freeze()
        target = macos_disk_image()
    else:
        target = (windows_installer if os.name == "nt" else linux_tarball)(freeze())
    print(target, f"({target.stat().st_size / 1e6:.0f} MB)" if target.is_file() else "")


if __name__ == "__main__":
    main()
