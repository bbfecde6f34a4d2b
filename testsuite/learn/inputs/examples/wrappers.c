#include "api.h"
struct cursor *rows_open(struct db *db) { return cursor_open(db); }
struct cursor *rows_first(struct db *db) { struct cursor *c = cursor_open(db); if (c) cursor_seek(c, 0); return c; }
int rows_read(struct cursor *c) { return cursor_read(c); }
void rows_close(struct cursor *c) { cursor_close(c); }
void quiet(void) { irq_disable(); }
void loud(void) { irq_enable(); }
void nap(void) { msleep(1); }
void work_end(struct db *db, int is_good) { if (is_good) txn_commit(db); else txn_rollback(db); }
