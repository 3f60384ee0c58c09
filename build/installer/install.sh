#!/bin/sh
# Installs Satchel for the current user, or with "remove" takes it away.
# The lists are in $share/satchel, which this never touches.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
bin=$HOME/.local/bin
case ${XDG_DATA_HOME:-} in
  /*) share=$XDG_DATA_HOME ;;
  *) share=$HOME/.local/share ;;
esac

remove_all_but_the_program() {
  rm -f "$share/applications/satchel.desktop" "$share"/icons/hicolor/*/apps/satchel.png \
    "$share/icons/hicolor/scalable/apps/satchel.svg" "$share/bash-completion/completions/satchel" \
    "$share/fish/vendor_completions.d/satchel.fish" "$share/zsh/site-functions/_satchel"
  rm -rf "$share/doc/satchel"
}

case $* in
  '') ;;
  remove)
    remove_all_but_the_program
    rm -f "$bin/satchel"
    echo "Satchel was removed. Any lists are still in $share/satchel."
    exit
    ;;
  *)
    echo "Usage: $0 [remove]" >&2
    exit 2
    ;;
esac

if ! "$here/bin/satchel" --help >/dev/null; then
  echo "Nothing was installed, because $here/bin/satchel does not start. It needs GTK 3 and WebKitGTK 4.1." >&2
  exit 1
fi

mkdir -p "$bin" "$share"
# A rename replaces the program even while it runs.
cp "$here/bin/satchel" "$bin/.satchel-new"
mv -f "$bin/.satchel-new" "$bin/satchel"
remove_all_but_the_program
# File by file, since one of these folders may be a link.
(cd "$here/share" && find . -type f) | while read -r file; do
  mkdir -p "$share/${file%/*}"
  cp "$here/share/$file" "$share/$file"
done

# The menu may not have $bin on its PATH. These are a desktop entry's rules for quoting.
quoted=$(printf %s "$bin/satchel" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
{
  grep -v '^Exec=' "$here/share/applications/satchel.desktop"
  printf 'Exec="%s"\n' "$quoted"
} >"$share/applications/satchel.desktop"

echo "Installed $bin/satchel. Satchel is in your applications menu."
case :$PATH: in
  *:"$bin":*) ;;
  *) echo "To use its commands by name, add $bin to your PATH." ;;
esac
