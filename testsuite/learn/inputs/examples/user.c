#include "api.h"

void read_before_seek(struct db *db) {
    struct cursor *c = rows_open(db);
    if (!c) return;
    rows_read(c); // finds: cursor
    rows_close(c);
}
void read_after_seek(struct db *db) { struct cursor *c = rows_first(db); if (c) { rows_read(c); rows_close(c); } }
int left_open(struct db *db) {
    struct cursor *c = rows_first(db);
    if (!c) return -1;
    return rows_read(c); // finds: cursor
}
void only_closed(struct db *db) { struct cursor *c = rows_open(db); if (c) rows_close(c); }

void sleeps_while_quiet(void) {
    quiet();
    nap(); // finds: interrupts
    loud();
}
void sleeps_afterwards(void) { quiet(); loud(); nap(); }

int left_unfinished(struct db *db, int n) {
    txn_begin(db);
    if (n)
        return -1; // finds: transaction
    work_end(db, 1);
    return 0;
}
void finished(struct db *db, int n) { txn_begin(db); work_end(db, n); }
