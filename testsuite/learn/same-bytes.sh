#!/bin/bash
# A summaries file depends on what the functions do, and on nothing else.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/marks.sh"

learn() {
    run "$ASTL" learn --rules default "$@"
    expect_status 0
}

mkdir first 'second place'
for name in memory shapes programs pointers; do
    mkdir first/$name
    cp "$TESTDIR"/inputs/$name/* first/$name
done
# Their other definitions would only make this slow.
rm first/{memory,shapes,pointers}/user.c
cp -r first 'second place/deeper'
top=$PWD
cd first || exit
learn -j 1 --out "$top/one" ./*/*.c
expect_match "$top/one" '^does put_even	'
expect_match "$top/one" '^does \*late_put	'
expect_no_match "$top/one" '/|first|\.[ch]:[0-9]'

mapfile -t reversed < <(printf '%s\n' "$top/second place"/deeper/*/*.c | sort -r)
cd "$top" || exit
learn -j 5 --no-cache --out other "${reversed[@]}"
expect_same one other
cd first || exit
learn -j 2 --out "$top/cached" ./*/*.c
expect_same "$top/one" "$top/cached"

cd "$top" || exit
make_project small
learn --out astl.summaries ./*.c
expect_match "$OUT" "^Wrote 'astl.summaries'"
touch -d 2001-01-01 astl.summaries
touch -d 2001-01-02 stamp

sed -i '1i /* This moves every line. */\n' heap.c use.c
sed -i 's/free(block);/void *copy = block; free(copy);/' heap.c
learn --out astl.summaries ./*.c
expect_no_match "$OUT" '^Wrote'
check 'the file is left alone' test astl.summaries -ot stamp

sed -i 's/free(copy);//' heap.c
learn --out astl.summaries ./*.c
check 'the file is written again' test astl.summaries -nt stamp
