#!/bin/bash
# astl.conf may be written and saved in many ways, and a mistake is named with its line.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project 'my project'
mv build 'build #2'
write_database build src/b.c
sed -i "s|/build\"|/build #2\"|" 'build #2/compile_commands.json'
cat >plain <<'END'
# Größe
  rules=memory , lock   # a comment

// another
build	=	"build #2"
disable = lock-held use-after-free,
no-cache
END
cp plain as-is
printf '\xef\xbb\xbf' | cat - plain >mark
sed 's/$/\r/' plain >windows
tr '\n' '\r' <plain >old-mac
head -c -1 plain >no-last-line-end
iconv -f UTF-8 -t UTF-16 windows >utf-16
iconv -f UTF-8 -t UTF-16BE plain >utf-16-unmarked
iconv -f UTF-8 -t LATIN1 plain >latin-1
for form in as-is mark windows old-mac no-last-line-end utf-16 utf-16-unmarked latin-1; do
    cp $form astl.conf
    run "$ASTL" check
    expect_findings 1 shared.h:2 b.c:3
done

: >astl.conf
run "$ASTL" check --rules default -p build
expect_findings 1 b.c:3

# expect_refused LINE MESSAGE
expect_refused() {
    printf '# first\r\nrules = default\r\n%s\r\n' "$1" >astl.conf
    run "$ASTL" check -p build
    expect_status 2
    expect_match "$ERR" "^astl\\.conf:3:[0-9]+: error: $2"
}
expect_refused 'basline = x' "unknown key 'basline'; did you mean 'baseline'"
expect_refused 'whole_program = on' ".*did you mean 'whole-program'"
expect_refused '--Rules = lock' ".*did you mean 'rules'"
expect_refused 'p = build' ".*did you mean 'build'"
expect_refused 'colour = on' "unknown key 'colour'"
expect_refused 'build build' "expected 'KEY = VALUE'"
expect_refused '[check]' "expected 'KEY = VALUE'"
expect_refused 'learn = maybe' "'learn' takes 'on' or 'off'"
expect_refused 'budget = 1e6' "'budget' takes a number"
expect_refused 'baseline = # none' "'baseline' needs a value"
expect_refused 'exclude = ,' "'exclude' needs a value"
expect_refused 'build = "build' 'this quote is not closed'
run "$ASTL" check --no-config --rules default -p build
expect_findings 1 b.c:3

printf 'rules = default\0\n' >astl.conf
run "$ASTL" check -p build
expect_status 2
expect_match "$ERR" 'neither UTF-8 nor UTF-16'

# Only root can give a file away.
if ((EUID == 0)); then
    printf 'rules = default\nbuild = build\n' >astl.conf
    chown 12345 astl.conf
    run "$ASTL" check
    expect_findings 1 b.c:3
    chmod 1777 .
    run "$ASTL" check
    expect_status 2
    expect_match "$ERR" 'ignoring .*astl.conf.*another user'
fi
