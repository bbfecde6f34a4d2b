#!/bin/bash
# `layers.sh FILE...`, from the top of the source tree: fails on an include that points the wrong way.
# A folder of the core may include itself and those before it in this list, so no circle can form.
set -euo pipefail

layers=(
    base
    language/runtime language/tree language/syntax language/compile
    c
    flow flow/unit flow/summaries
    findings
    track/domain track/explore track/summary track track/learn
    rewrite
    host
    cli/project cli/learn cli/reports cli/gate cli/commands
)
declare -A rank=([.]=0)
for i in "${!layers[@]}"; do rank[${layers[i]}]=$((i + 1)); done
status=0

complain() {
    echo "$1: error: $2"
    status=1
}

folder_of() {
    if [[ $1 == */* ]]; then folder=${1%/*}; else folder=.; fi
}

for file; do
    folder_of "${file#astl-core/}"
    [[ $file != astl-core/* || -v rank[$folder] ]] ||
        complain "$file" "its folder has no place in the list in scripts/layers.sh"
done

while IFS=: read -r file line header; do
    header=${header#*[\"<]}
    header=${header%%[\">]*}
    if [[ $header == *../* ]]; then
        complain "$file:$line" "write '$header' from the top of astl-core or plugin"
    elif [[ -f astl-core/$header ]]; then
        folder_of "$header"
        included=$folder
        folder_of "${file#astl-core/}"
        if [[ $file == plugin/* ]]; then
            [[ -f plugin/$header || $included == . || $included == base ]] ||
                complain "$file:$line" "the plugin may include only astl.h and base/, not $header"
        elif [[ -v rank[$folder] && -v rank[$included] ]] && ((rank[$included] > rank[$folder])); then
            complain "$file:$line" "$folder/ may not include $header, which is built on it"
        fi
    fi
done < <(grep -HnE '^\s*#\s*include\s*["<]' "$@")
exit $status
