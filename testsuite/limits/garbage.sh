#!/bin/bash
# Cyclic garbage is collected while a script runs.
. "$ASTL_TESTLIB"

cat >cycles.ast <<'END'
sub main {
    var rounds = integer(args[0]); var load = "a" x args[1];
    while (rounds-- > 0) { var cycle = [load & "!"]; push(cycle, cycle); }
    var status = open("/proc/self/status");
    var line;
    while (line = getline(status)) {
        var peak = line =~ m{^VmHWM:\s*(\d+)};
        if (peak) { println(peak[0]); }
    }
}
END
# AddressSanitizer would otherwise keep what is freed.
ASAN_OPTIONS+=:quarantine_size_mb=1
few=$("$ASTL" run cycles.ast 100000 1)
many=$("$ASTL" run cycles.ast 10000000 1)
check "ten million cycles take $many kB, and 100,000 take $few kB" test "$many" -lt $((few + 4096))
heavy=$("$ASTL" run cycles.ast 1000 1000000)
check "1 GB of strings in dead cycles takes $heavy kB" test "$heavy" -lt $((few + 100000))
