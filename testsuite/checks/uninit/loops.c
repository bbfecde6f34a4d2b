// Unset locals in and after loops.
// { dg-rules "uninit.ast" }
extern int sample(void);
extern void record(int value);

int counter_starts_anywhere(const char *text) {
    int spaces;
    for (; *text; text++)
        if (*text == ' ')
            spaces++; // { dg-warning "uninitialized" }
    return 0;
}

void index_starts_anywhere(int *cells) {
    int i;
    while (i < 4) // { dg-warning "uninitialized" }
        cells[i++] = 0;
}

int body_runs_at_least_once(void) {
    int last;
    do
        last = sample();
    while (last < 0);
    return last;
}

int fixed_count_runs_at_least_once(void) {
    int last;
    for (int i = 0; i < 3; i++)
        last = sample();
    return last;
}

int empty_input_returns_first(int count) {
    int last;
    if (count <= 0)
        return 0;
    for (int i = 0; i < count; i++)
        last = sample();
    return last;
}

int set_before_the_only_break(void) {
    int value;
    while (1) {
        if (sample()) {
            value = 1;
            break;
        }
    }
    return value;
}

void first_round_skips_the_read(int count) {
    int previous;
    for (int i = 0; i < count; i++) {
        if (i != 0)
            record(previous);
        previous = sample();
    }
}

void each_round_has_a_new_variable(int count) {
    for (int i = 0; i < count; i++) {
        int held;
        if (i == 0)
            held = sample();
        record(held); // { dg-warning "uninitialized" }
    }
}

int array_is_filled_by_a_loop(void) {
    int cells[4];
    for (int i = 0; i < 4; i++)
        cells[i] = sample();
    return cells[0] + cells[3];
}

int static_starts_at_zero(void) {
    static int calls;
    return ++calls;
}

void pointer_points_anywhere(void) {
    int *cell;
    *cell = sample(); // { dg-warning "uninitialized" }
}

double copied_before_it_is_set(void) {
    double ratio;
    double copy = ratio; // { dg-warning "uninitialized" }
    return copy;
}
