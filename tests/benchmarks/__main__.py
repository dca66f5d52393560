"""Run as `python -m tests.benchmarks [NAME ...]`. Ratios compare timings of this one run."""

import argparse
import importlib
import os
import platform
import tempfile
import time
from pathlib import Path

DEFAULT = "launch competition_cycle competition_chaos sweeps interaction sliders"
OTHERS = (
    "full_competition cores search scaling commons_map memory "
    "folder_to_answer sort_files importing risk advice noise forecast change false_alarms "
    "survey survey_scaling compete"
)


def processor_ticks():
    """Busy and stolen, where Linux tells."""
    stat = Path("/proc/stat")
    ticks = [int(word) for word in stat.read_text().split()[1:9]] if stat.exists() else [0] * 8
    return sum(ticks[:3]), ticks[7]


def run(name, benchmark):
    print(f"\n{name}", flush=True)
    before = processor_ticks()
    for line in benchmark():
        print(" ", line, flush=True)
    busy, stolen = (now - then for now, then in zip(processor_ticks(), before, strict=True))
    if stolen > 0.02 * busy:
        share = stolen / (busy + stolen)
        print(f"  (the virtual machine's host took {share:.0%} of the processor time)")


def main():
    known = f"{DEFAULT} {OTHERS}".split()
    parser = argparse.ArgumentParser(prog="dev.py bench", description=f"By default: {DEFAULT}.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"also: {OTHERS}; or all")
    parser.add_argument("--native", action="store_true", help="this processor's code, not AVX2")
    options = parser.parse_args()
    names = known if options.names == ["all"] else options.names or DEFAULT.split()
    if set(names) - set(known):
        parser.error(f"choose from: {' '.join(known)}")

    from llvmlite.binding import get_host_cpu_features

    if not options.native and get_host_cpu_features().get("avx2"):
        os.environ.setdefault("NUMBA_CPU_NAME", "haswell")
        os.environ.setdefault("NUMBA_CPU_FEATURES", "+avx2,+fma")
    if platform.system() == "Linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

    from shepherd_gui.engine.compiler import warm_up
    from shepherd_gui.engine.task import available_cores

    subjects = "engine", "sweeps", "fishery", "advice", "importing", "change", "window"
    subjects += "survey", "compete"
    modules = (importlib.import_module(f"tests.benchmarks.{name}") for name in subjects)
    benchmarks = {function.__name__: function for module in modules for function in module.ALL}
    code, started = os.environ.get("NUMBA_CPU_NAME", "native"), time.monotonic()
    print(f"{platform.platform()}, {available_cores()} cores, {code} code")
    for name in names:
        if name != "launch":
            warm_up.wait_for(None)
        run(name, benchmarks[name])
    print(f"\n{time.monotonic() - started:.0f} s in all")


with tempfile.TemporaryDirectory() as home:
    os.environ["SHEPHERD_HOME"] = home
    main()
