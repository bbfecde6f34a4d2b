# shellcheck shell=bash
# Sees what ccache and icecc get from the preprocessor.

# Makes spy/gcc. Under -E it leaves GCC's output in spy/checked.i, and that of the same command
# without the plugin in spy/plain.i. A link keeps the output that GCC deletes after an error.
write_spy() {
    mkdir spy
    printf '#!/bin/bash\ngcc=%q spy=%q\n' "$(command -v "$GCC")" "$PWD/spy" >spy/gcc
    cat >>spy/gcc <<'END'
[[ " $* " == *' -E '* ]] || exec "$gcc" "$@"
set -o pipefail
plain=() output=
for word; do
    [[ $last != -o ]] || output=$word word=/dev/stdout
    [[ $word == -fplugin* ]] || plain+=("$word")
    last=$word
done
"$gcc" "${plain[@]}" >"$spy/plain.i"
if [[ $output ]]; then
    ln -f "$output" "$spy/checked.i" && "$gcc" "$@"
else
    "$gcc" "$@" | tee "$spy/checked.i"
fi
END
    chmod +x spy/gcc
}

expect_plain_preprocessing() {
    expect_match spy/checked.i '^int '
    expect_same spy/plain.i spy/checked.i
    rm spy/*.i
}
