#!/bin/bash
# The libraries cfg and symtab.
. "$ASTL_TESTLIB"

cat >input.c <<'EOF'
int total;
void add(int n) { total += n; }
void f(int n) {
    int twice = n + n * total;
    add(twice);
}
EOF
cat >rules.ast <<'EOF'
import cfg;
import symtab;
sub types(nodes) { foreach node in (nodes) { prints(cfg_type(node), " "); } println("."); }
sub main {
   foreach (name, object) in (symbols(root)) { println(name, " ", len(uses_of(object, root))); }
   var f = root[2];
   println(location(uses_of(symbols(f[2]).twice, f)[0]));
   var nodes = flow_nodes(f[2][1][0]);
   types(nodes);
   types(local_successors(nodes[1]));
   types(predecessors(nodes[2]));
}
EOF
run astl_gcc -fplugin-arg-astl-rules=rules.ast -c input.c
expect_lines "$OUT" 'add 1' 'f 0' 'total 2' input.c:5:9 'call actual_call rtn .' 'rtn .' \
    'exit actual_call .'
