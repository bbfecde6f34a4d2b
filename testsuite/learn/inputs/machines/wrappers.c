#include "api.h"
struct ticket *next_ticket(void) { return ticket_draw(); }
void pass_gate(struct ticket *ticket) { ticket_punch(7, ticket); }
void flow_start(struct valve *valve) { valve_open(valve); }
void flow_stop(struct valve *valve) { valve_shut(valve); }
void db_count(struct db *db) { execute(db, "SELECT count(*); -- 100%\t(all)"); }
void db_begin(struct db *db) { execute(db, "BEGIN IMMEDIATE;"); }
void db_commit(struct db *db) { execute(db, "COMMIT"); }
