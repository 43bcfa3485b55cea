#!/bin/sh
# Adds the application, where it lies, to this user's menu.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu="${XDG_DATA_HOME:-$HOME/.local/share}/applications"
mkdir -p "$menu"
{
    grep -v -e '^Exec=' -e '^Icon=' "$here/dispatch-gui.desktop"
    printf 'Exec="%s/dispatch-gui" %%f\nIcon=%s/dispatch.png\n' "$here" "$here"
} > "$menu/dispatch-gui.desktop"
echo "Added $menu/dispatch-gui.desktop"
