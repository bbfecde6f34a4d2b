int use(int), more(void);
void fill(char *);
static int calls; // astl-expect: p10-scope "'calls'"
static const int steps[] = {1, 2}; // astl-expect: p10-scope
int count(int n) { return calls++ + steps[n]; }

void wide(int n) {
    int in_branch; // astl-expect: p10-scope
    int constant = 4; // astl-expect: p10-scope
    int each_round; // astl-expect: p10-scope
    int inner; // astl-expect: p10-scope
    char buffer[8]; // astl-expect: p10-scope
    int total = 0; // astl-expect: p10-scope "'total'"
    static int seen; // astl-expect: p10-scope
    if (n) {
        in_branch = more();
        use(in_branch + constant);
        fill(buffer);
        while (more()) { use(total++); }
    }
    while (more()) {
        each_round = more();
        for (inner = 0; inner < each_round; inner++) use(seen++);
    }
}

static int in_two, in_table, measured[4];
int exported, *table[] = {&in_table};
int first(void) { return in_two++ + exported + in_table + measured[0]; }
int second(void) { return in_two + sizeof measured; }

void narrow(int n, char *p) {
    int both, early = more(), carried = 0, sometimes, sized, in_case, again = 0;
    char pointed_to[8];
    if (n) { both = 1; use(both + early); } else { both = 2; use(both); }
    while (more()) { carried = carried + 1; if (n) sometimes = 1; use(sometimes); }
    if (n) { sized = 1; use(sized); p = pointed_to; }
    fill(p + sizeof sized);
    switch (n) { case 1: in_case = 1; use(in_case); }
retry:
    if (n) { use(again++); }
    if (more()) goto retry;
}
