"""Run as `python -m tests.benchmarks [NAME ...]`. Ratios compare timings of this one run."""

import os
import platform
import sys
import tempfile
from pathlib import Path


def processor_ticks():
    """Busy and stolen, where Linux tells."""
    stat = Path("/proc/stat")
    ticks = [int(word) for word in stat.read_text().split()[1:9]] if stat.exists() else [0] * 8
    return sum(ticks[:3]), ticks[7]


with tempfile.TemporaryDirectory() as home:
    os.environ["SHEPHERD_HOME"] = home
    from shepherd_gui.engine.task import available_cores
    from tests.benchmarks import engine, fishery, window

    benchmarks = {
        function.__name__: function for function in (*engine.ALL, *fishery.ALL, *window.ALL)
    }
    unknown = set(sys.argv[1:]) - set(benchmarks)
    if unknown:
        sys.exit(f"Choose from: {' '.join(benchmarks)}")
    print(platform.platform(), f"with {available_cores()} cores")
    for name in sys.argv[1:] or benchmarks:
        print(f"\n{name}", flush=True)
        before = processor_ticks()
        for line in benchmarks[name]():
            print(" ", line, flush=True)
        busy, stolen = (now - then for now, then in zip(processor_ticks(), before, strict=True))
        if stolen > 0.02 * busy:
            print(
                f"  (the virtual machine's host took {stolen / (busy + stolen):.0%} of the "
                "processor time)"
            )
