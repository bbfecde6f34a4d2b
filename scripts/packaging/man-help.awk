# A manual page from the output of `astl --help` or `astl COMMAND --help`.

function start(summary,    i) {
    title(summary)
    heading("synopsis")
    for (i = 1; i <= usages; i++)
        print roff(usage[i]) "\n.br"
    has_started = 1
}

function item(term, meaning) {
    print ".TP\n\\fB" roff(term) "\\fR"
    if (meaning != "")
        print roff(meaning)
}

!has_started && /^(usage:| +) *astl / && !has_gap {
    sub(/^(usage:)? */, "")
    usage[++usages] = $0
    next
}

/^$/ {
    has_gap = 1
    next
}

!has_started && name == "astl" {
    start("check C and C++ code against rules, with GCC")
    heading("description")
    print "astl runs rules, written in the Astl language, over the syntax trees and control flow"
    print "that GCC builds. A plugin does so on every compile; this command does so outside a build."
    heading("commands")
    has_gap = 0
}

!has_started {
    start(tolower(substr($0, 1, 1)) substr($0, 2, length($0) - 1 - /\.$/))
    heading("description")
    has_gap = 0
}

/^[A-Z][a-z ]*:$/ {
    heading(part = substr($0, 1, length($0) - 1))
    has_gap = 0
    next
}

has_gap {
    print ".PP"
    has_gap = 0
}

/^  / && part ~ /^Example/ {
    example(substr($0, 3))
    next
}

/^  [^ ]/ {
    sub(/^ +/, "")
    if (match($0, /  +/))
        item(substr($0, 1, RSTART - 1), substr($0, RSTART + RLENGTH))
    else
        item($0, "")
    next
}

{
    sub(/^ +/, "")
    print roff($0)
}

END {
    see_others()
}
