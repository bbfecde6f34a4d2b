#include "api.h"

int ticket_is_lost(void) {
    struct ticket *ticket = next_ticket();
    return 0; // finds: ticket-lost
}
void ticket_is_punched(void) { pass_gate(next_ticket()); }
void ticket_is_punched_twice(struct ticket *ticket) {
    pass_gate(ticket);
    pass_gate(ticket); // finds: ticket-twice
}
void two_tickets(struct ticket *a, struct ticket *b) { pass_gate(a); pass_gate(b); }

void valve_opens_twice(struct valve *valve) {
    flow_start(valve);
    flow_start(valve); // finds: valve-open
}
void valve_shuts_between(struct valve *valve) { flow_start(valve); flow_stop(valve); flow_start(valve); }

void nested(struct db *db) {
    db_begin(db);
    db_count(db);
    db_begin(db); // finds: sql-nested
}
void one_after_another(struct db *db) { db_begin(db); db_count(db); db_commit(db); db_begin(db); }
