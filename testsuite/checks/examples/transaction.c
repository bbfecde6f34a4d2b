// { dg-rules "examples/transaction" }
struct db;
void txn_begin(struct db *), txn_commit(struct db *), txn_rollback(struct db *);
int insert(struct db *, int);

int returns_without_a_rollback(struct db *db) {
    txn_begin(db);
    if (insert(db, 1) < 0)
        return -1; // { dg-warning "neither committed nor rolled back" }
    txn_commit(db);
    return 0;
}

static void insert_atomically(struct db *db) {
    txn_begin(db);
    insert(db, 2);
    txn_commit(db);
}

void nests_through_a_helper(struct db *db) {
    txn_begin(db);
    insert_atomically(db); // { dg-warning "already open on 'db'" }
    txn_commit(db);
}

static void finish(struct db *db, int status) {
    if (status < 0)
        txn_rollback(db);
    else
        txn_commit(db);
}

void optional_and_ended_by_a_helper(struct db *db, int atomic) {
    if (atomic)
        txn_begin(db);
    int status = insert(db, 3);
    if (atomic)
        finish(db, status);
}

void two_databases(struct db *from, struct db *to) {
    txn_begin(from);
    txn_begin(to);
    txn_commit(to);
    txn_rollback(from);
}
