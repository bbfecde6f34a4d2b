#!/bin/bash
# `man.sh ASTL DIRECTORY` writes the manual pages, for the Makefile, which sets VERSION. They are
# made from `--help` and docs/plugin.md, so they cannot drift from either.
set -euo pipefail

astl=$1
directory=$2
here=$(dirname "$0")
epoch=${SOURCE_DATE_EPOCH:-$(stat -c %Y "$astl")}

# page NAME SECTION SCRIPT SEE_ALSO: turns standard input into a page.
page() {
    awk -v name="$1" -v section="$2" -v see_also="$4" -v version="$VERSION" \
        -v date="$(date -u -d "@$epoch" +%F)" -f "$here/man-page.awk" -f "$here/$3" \
        >"$directory.new/$1.$2"
}

rm -rf "$directory.new"
mkdir -p "$directory.new"
pages=
for command in $("$astl" --help | awk '/^  astl [a-z]/ && !seen[$2]++ { print $2 }'); do
    "$astl" "$command" --help | page "astl-$command" 1 man-help.awk 'astl(1) astl-plugin(7)'
    pages+="astl-$command(1) "
done
"$astl" --help | page astl 1 man-help.awk "$pages astl-plugin(7)"
page astl-plugin 7 man-plugin.awk 'astl(1) astl-flags(1) gcc(1)' <"$here/../../docs/plugin.md"
rm -rf "$directory"
mv "$directory.new" "$directory"
