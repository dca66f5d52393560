#!/bin/sh
# Adds this folder's Shepherd to your application menu, and its commands to ~/.local/bin.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$HOME/.local/bin" "$data/applications" "$data/mime/packages" "$data/icons"
ln -sf "$here/shepherd" "$here/shepherd-gui" "$HOME/.local/bin/"
cp -f "$here/shepherd.png" "$data/icons/"
cp -f "$here/shepherd-mime.xml" "$data/mime/packages/"
{
  grep -v '^Exec=' "$here/shepherd.desktop"
  printf 'Exec="%s/.local/bin/shepherd-gui" %%F\n' "$HOME"
} >"$data/applications/shepherd.desktop"
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
echo "Shepherd is now in your application menu."
