#!/usr/bin/env bash
# Tests the tarball in dist/ with no network, from a read-only folder with an awkward name, and
# with no Python on the PATH. Run as root (for the namespaces), with xvfb and xauth installed.
set -euo pipefail
cd "$(dirname "$0")/.."
tarball=$(ls -t dist/Shepherd-*-linux-*.tar.gz | head -n 1)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
folder="$work/Forskning på sjøen 鰯"
mkdir -p "$folder" "$work"/{home,first,second,empty}
tar -xzf "$tarball" -C "$folder"
echo "Unpacked: $(du -sB 1000000 "$folder" | cut -f 1) MB"

export work folder
xvfb-run -a -s "-screen 0 1366x768x24" unshare --net --mount bash -euo pipefail -c '
  mount --bind -o ro "$folder" "$folder"
  if touch "$folder/probe" 2>/dev/null; then exit 1; fi
  bare() {
    env -i HOME="$work/home" PATH="$work/empty" LANG=C.UTF-8 DISPLAY="$DISPLAY" \
      XAUTHORITY="$XAUTHORITY" "$folder/Shepherd/$1" "${@:2}"
  }
  cd "$work/first"
  bare shepherd-gui --self-test
  bare shepherd examples three-ages >three.json
  bare shepherd --compile-kernels orbits
  bare shepherd run three.json | grep "w = 8.051"
  cd "$work/second"
  bare shepherd-gui --self-test | grep "kernels compiled: no"
  # As after a power cut.
  find "$work/home/.cache" -name "*.nb?" -exec truncate -s 100 {} +
  bare shepherd run "$work/first/three.json" | grep "w = 8.051"
  HOME="$work/home" XDG_DATA_HOME="" sh "$folder/Shepherd/add-to-menu.sh"
  "$work/home/.local/bin/shepherd" --version
'
echo "The Linux bundle passed."
