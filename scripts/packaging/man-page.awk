# What all manual pages share. man.sh sets name, section, version, date and see_also.

# Text as roff shows it, whatever it holds. Awks differ on backslashes in gsub.
function roff(text,    result, i, character) {
    gsub(/…/, "...", text)
    for (i = 1; i <= length(text); i++) {
        character = substr(text, i, 1)
        result = result (character in escapes ? escapes[character] : character)
    }
    return (result ~ /^\./ ? "\\&" : "") result
}

function heading(text) {
    print ".SH " toupper(text)
}

function title(summary) {
    printf ".TH %s %s %s \"astl %s\"\n.nh\n.ad l\n", toupper(name), section, date, version
    heading("name")
    print roff(name " - " summary)
}

function example(text) {
    print ".RS 4\n.EX\n" roff(text) "\n.EE\n.RE"
}

BEGIN {
    escapes["\\"] = "\\e"
    escapes["-"] = "\\-"
    escapes["'"] = "\\(aq"
    escapes["`"] = "\\(ga"
}

function see_others(    pages, count, i) {
    heading("see also")
    count = split(see_also, pages, " ")
    for (i = 1; i <= count; i++) {
        sub(/\(/, " (", pages[i])
        print ".BR " roff(pages[i]) (i < count ? "," : "")
    }
}
