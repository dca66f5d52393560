import ast
import struct
import subprocess
import sys
import tomllib
from importlib.util import find_spec

import environment
import old_macos
import pytest
from packaging.requirements import Requirement

DEV = environment.ROOT / "packaging" / "dev.py"


def test_an_old_python_is_told_what_it_needs():
    ast.parse(DEV.read_text("utf-8"), feature_version=(3, 6))
    script = f"import sys; sys.version_info = (3, 9); exec(open(r'{DEV}').read())"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr[:35]) == (1, "Shepherd needs Python 3.11 or newer")


@pytest.mark.skipif(not find_spec("ensurepip"), reason="an embedded Python makes no venv")
def test_a_set_up_that_failed_or_broke_starts_afresh(tmp_path, monkeypatch):
    outcomes, debris = [False, True, True], tmp_path / "venv" / "half-unpacked"
    monkeypatch.setattr(environment, "VENV", debris.parent)
    monkeypatch.setattr(environment, "_pip_install", lambda extra: outcomes.pop(0))
    with pytest.raises(SystemExit, match="starts afresh"):
        environment.install("")
    debris.touch()
    environment.install("")
    environment.install("")
    assert (debris.exists(), outcomes) == (False, [True])
    next(debris.parent.rglob("site-packages/pip")).rename(tmp_path / "gone")
    environment.install("")
    assert not outcomes


@pytest.mark.parametrize(("machine", "newest"), [("x86_64", False), ("arm64", True)])
def test_only_intel_macs_are_held_to_an_old_numba(machine, newest):
    project = tomllib.loads((environment.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    limits = [
        each.specifier
        for each in map(Requirement, project["dependencies"])
        if each.name == "numba" and (not each.marker or each.marker.evaluate(mac))
    ]
    assert all("0.62.1" in limit for limit in limits)
    assert all("0.68.1" in limit for limit in limits) == newest


def mach_o(processor, major, minor=0, legacy=False):
    version = major << 16 | minor << 8
    stated = (
        struct.pack("<4I", 0x24, 16, version, 0)
        if legacy
        else struct.pack("<6I", 0x32, 24, 1, version, 0, 0)
    )
    return (
        struct.pack("<8I", 0xFEEDFACF, processor, 0, 6, 2, 0, 0, 0)
        + struct.pack("<II", 0x1B, 8)
        + stated
    )


def test_binaries_that_need_a_newer_macos_are_named(tmp_path):
    arm, intel = 0x0100000C, 0x01000007
    slices = struct.pack(">12I", 0xCAFEBABE, 2, intel, 0, 48, 0, 0, arm, 0, 148, 0, 0)
    files = {
        "fine.so": mach_o(arm, 11),
        "new.so": mach_o(arm, 14),
        "both.dylib": slices
        + mach_o(intel, 13, 1, legacy=True).ljust(100, b"\0")
        + mach_o(arm, 12),
        "empty": b"",
        "Main.class": b"\xca\xfe\xba\xbe\0\0\0\x41",
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    assert old_macos.too_new(tmp_path, "arm64") == ["new.so needs macOS 14.0"]
    assert old_macos.too_new(tmp_path, "x86_64") == ["both.dylib needs macOS 13.1"]
