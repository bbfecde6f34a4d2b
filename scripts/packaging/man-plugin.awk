# A manual page from docs/plugin.md, without the examples that its tests run.

# Code becomes bold, and a link its text.
function prose(text,    parts, count, i, result) {
    while (match(text, /\[[^][]*\]\([^)]*\)/)) {
        i = index(substr(text, RSTART), "](")
        text = substr(text, 1, RSTART - 1) substr(text, RSTART + 1, i - 2) \
               substr(text, RSTART + RLENGTH)
    }
    gsub(/\\\|/, "|", text)
    count = split(text, parts, "`")
    for (i = 1; i <= count; i++)
        result = result (i % 2 ? roff(parts[i]) : "\\fB" roff(parts[i]) "\\fR")
    return result
}

/^```/ {
    fence = fence ? "" : $0
    next
}

fence {
    if (fence == "```text")
        example($0)
    next
}

/^# / {
    title("run Astl rules inside GCC")
    heading("description")
    next
}

/^#+ / {
    sub(/^#+ /, "")
    heading($0)
    next
}

/^\|/ {
    if (++rows > 2) {
        count = split(substr($0, 3, length($0) - 4), cells, / \| /)
        print ".TP"
        for (i = 1; i <= count; i++)
            print prose(cells[i])
    }
    next
}

/^$/ {
    rows = 0
    print ".PP"
    next
}

{
    sub(/^ +/, "")
    print prose($0)
}

END {
    see_others()
}
