struct db;
struct cursor *cursor_open(struct db *db), *rows_open(struct db *db), *rows_first(struct db *db);
void cursor_seek(struct cursor *c, int row), cursor_close(struct cursor *c), rows_close(struct cursor *c);
int cursor_read(struct cursor *c), rows_read(struct cursor *c);
void irq_disable(void), irq_enable(void), msleep(int time), quiet(void), loud(void), nap(void);
void txn_begin(struct db *db), txn_commit(struct db *db), txn_rollback(struct db *db);
void work_end(struct db *db, int is_good);
