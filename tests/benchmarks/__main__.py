"""Run as `python -m tests.benchmarks [NAME ...]`. Ratios compare timings of this one run."""

import os
import platform
import sys
import tempfile

with tempfile.TemporaryDirectory() as home:
    os.environ["SHEPHERD_HOME"] = home
    from shepherd_gui.engine.task import available_cores
    from tests.benchmarks import engine, window

    benchmarks = {function.__name__: function for function in (*engine.ALL, *window.ALL)}
    unknown = set(sys.argv[1:]) - set(benchmarks)
    if unknown:
        sys.exit(f"Choose from: {' '.join(benchmarks)}")
    print(platform.platform(), f"with {available_cores()} cores")
    for name in sys.argv[1:] or benchmarks:
        print(f"\n{name}", flush=True)
        for line in benchmarks[name]():
            print(" ", line, flush=True)
