#!/usr/bin/env bash
# Runs the engine's known answers on aarch64, as Macs are Arm. Arguments choose other tests.
# Run as root on x86-64, after `dev.py lint`, with debootstrap and qemu-user-static installed.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
system=$root/build/arm-system
if [ ! -e "$system/ready" ]; then
  rm -rf "$system"
  # Only unpacked, so that the kernel need not know how to start Arm programs.
  debootstrap --foreign --arch=arm64 --variant=minbase --include=python3,libgomp1 bookworm "$system" | tail -n 1
  for package in "$system"/var/cache/apt/archives/*.deb; do
    dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$system"
  done
  .venv/bin/python -m pip install --quiet --python-version 3.11 --only-binary :all: \
    --platform=manylinux{2014,_2_24,_2_26,_2_27,_2_28}_aarch64 --target "$system/packages" \
    -c packaging/constraints.txt numba scipy pydantic platformdirs openpyxl matplotlib pytest hypothesis
  touch "$system/ready"
fi

export PYTHONPATH=$root:$system/packages OPENBLAS_NUM_THREADS=1
export SHEPHERD_HOME=$root/build/arm-home SHEPHERD_TEST_HOME=$root/build/arm-home
arm() { qemu-aarch64-static -cpu cortex-a72 -L "$system" "$system/usr/bin/python3.11" "$@"; }
arm -c 'import platform; assert platform.machine() == "aarch64"'
# No Arm process can start another here, so the kernels are compiled beforehand, in two halves.
compile='import sys
from shepherd_gui.engine.compiler import cache, warm_up
warm_up.compile_kernels(list(cache.kernel_names())[int(sys.argv[1]) :: 2])'
arm -c "$compile" 0 &
arm -c "$compile" 1
wait $!
[ $# -gt 0 ] || set -- tests/engine/{evolution/test_reference.py,change,fishery/test_forecast.py} \
  tests/studies/compete -k "not film and not alarms and not power"
arm -m pytest -q -W ignore::pytest.PytestConfigWarning "$@"
echo "The known answers hold on aarch64."
