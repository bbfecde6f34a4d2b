struct ticket *ticket_draw(void), *next_ticket(void);
void ticket_punch(int gate, struct ticket *ticket), pass_gate(struct ticket *ticket);
struct valve;
void valve_open(struct valve *valve), valve_shut(struct valve *valve);
void flow_start(struct valve *valve), flow_stop(struct valve *valve);
struct db;
void execute(struct db *db, const char *text);
void db_count(struct db *db), db_begin(struct db *db), db_commit(struct db *db);
