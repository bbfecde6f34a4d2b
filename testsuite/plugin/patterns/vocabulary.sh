#!/bin/bash
# The warning for operators and node types that are never made, and the lists behind it.
. "$ASTL_TESTLIB"

: >empty.c
load() { run astl_gcc -fplugin-arg-astl-rules="$1" -Werror -fsyntax-only empty.c; }

cat >slips.ast <<'END'
import sm;
import ops;
import tracking;
opset loops = ["while" "fro"];
opset unused = ["never"];
pattern leaf() = ("identifer" ?);
attribution rules {
    (loops *) or (loops ?) or (unary_operators leaf()) or ("min_expr" leaf() ?) -> {}
    ("built") or ("made") or ("asked") -> { println(<("built")>, make_node("made"), "asked"); }
}
state machine plain: local (only) { at retrun or call or own or lost -> { cfg_node("own"); } }
state machine following: tracker (only) { at lost or derefrence -> {} }
END
load slips.ast
expect_status 0
grep warning: "$ERR" >warnings
expect_lines warnings \
    "slips.ast:6:19: warning: no node ever has the operator 'identifer'; did you mean 'identifier'?" \
    "slips.ast:4:24: warning: no node ever has the operator 'fro'; did you mean 'for'?" \
    "slips.ast:9:31: warning: no node ever has the operator 'asked'" \
    "slips.ast:11:40: warning: no node ever has the type 'retrun'; did you mean 'return'?" \
    "slips.ast:11:65: warning: only a tracking machine comes to nodes of the type 'lost'" \
    "slips.ast:12:54: warning: no node ever has the type 'derefrence'; did you mean 'dereference'?"

cp empty.c second.c
run "$ASTL" check --no-cache --rules slips.ast empty.c second.c
grep warning: "$ERR" >once
expect_same once warnings

echo 'attribution rules { ("a") or ("b") -> { foreach op in (["a"]) { make_node(op); } } }
sub main {}' >computed.ast
load computed.ast
expect_match "$ERR" "operator 'b'"
expect_no_match "$ERR" "operator 'a'"
run "$ASTL" run computed.ast
expect_lines "$ERR"

# Nothing that the plugin, the tracker or GCC can make may be warned of.
literals() { grep -oE '"[^" ]+"' | tr -d '"'; }
for source in "$ROOT"/testsuite/plugin/{tree,graph}/{,inputs/}*.{c,cc}; do
    [ -f "$source" ] || continue
    astl_gcc -fplugin-arg-astl-dump=tree,graph -std=gnu17 -w -fsyntax-only "$source" >>dumps
done
{
    grep -oE '\("[^" ]+"' dumps | literals
    grep -rhoE '\b(node|leaf|finish|make_up|store)\(([a-z_]+, )?"[^" ]+"' "$ROOT/plugin" | literals
    sed -n '/^const char \*operator_name(/,/^}/p' "$ROOT"/plugin/generic/*.cc | literals
    printf '#include "%s"\n' tree.def c-family/c-common.def cp/cp-tree.def |
        "$GCC" -E -P '-DDEFTREECODE(code, name, class, length)=class name' \
            -I"$("$GCC" -print-file-name=plugin)/include" - | grep -v tcc_type | literals
} | sort -u >operators
{
    sed -nE 's/^ +[0-9]+ ([a-z_]+).*/\1/p' dumps
    grep -rhE '(function_node|flow_node(_new)?)\(' "$ROOT"/{plugin,astl-core/flow,astl-core/language/runtime/flow_node.c} | literals
    sed -n '/\[EVENT_KINDS\] = {/,/}/p' "$ROOT"/astl-core/track/tracker.c | literals
} | sort -u >types
check "the operators were found" test "$(wc -l <operators)" -gt 80
check "the node types were found" test "$(wc -l <types)" -gt 20
{
    echo 'import tracking; attribution rules {'
    sed 's/.*/("&") -> {}/' operators
    echo '} state machine all: tracker (only) {'
    sed 's/.*/at & -> {}/' types
    echo '}'
} >all.ast
load all.ast
expect_status 0
expect_lines "$ERR"
