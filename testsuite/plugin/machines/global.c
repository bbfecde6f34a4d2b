void raise_gate(void), lower_gate(void), abort(void) __attribute__((noreturn));
int busy(void);

static void up(void) {
    raise_gate(); // { dg-warning "raised twice" }
}

static void down(void) {
    lower_gate();
}

void through_two_callers(void) {
    up();
    down();
    up();
    up();
}

void lowers_first(void) {
    lower_gate(); // { dg-warning "lowered twice" }
}

void forgets(void) {
    raise_gate();
    if (busy())
        lower_gate();
} // { dg-warning "left open" }

// Neither the first nor a later call of it is an endless recursion, or a gate left open.
static void give_up(void) {
    abort();
}

void ends_the_program(void) {
    raise_gate();
    if (busy())
        give_up();
    if (busy())
        give_up();
    lower_gate();
}

void balanced_recursion(int depth) {
    raise_gate();
    lower_gate();
    if (depth)
        balanced_recursion(depth - 1);
}

void goes_on_after_recursion(int depth) {
    if (!depth)
        return;
    goes_on_after_recursion(0);
    if (busy())
        abort();
}

static void spin(void) {
    spin(); // { dg-warning "never comes back" }
}

void starts_spinning(void) {
    spin();
}
