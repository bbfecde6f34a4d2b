// Habits of real code that once gave false alarms, beside real faults.
// { dg-rules "uninit.ast" }
#include <stdlib.h>

int step(void);
enum side { LEFT,
            RIGHT };

int covers_an_enum(enum side side) {
    int sign;
    switch (side) {
    case LEFT: sign = -1; break;
    case RIGHT: sign = 1; break;
    }
    return sign;
}

int is_initialised_by_itself(void) {
    int unused = unused;
    return unused & 0;
}

int keeps_a_stack(void) {
    int stack[8], height = 0;
    for (;;) {
        if (step())
            stack[height++] = step();
        else if (height >= 2)
            return stack[1];
    }
}

unsigned sets_neighbouring_bit_fields(unsigned a, unsigned b) {
    struct {
        unsigned low : 12, high : 12;
    } packed;
    packed.low = a;
    packed.high = b;
    return packed.low;
}

int needs_three_conditions_to_go_wrong(void) {
    int value;
    if (step() == 1)
        value = 1;
    if (step() == 2)
        return 0;
    if (step() == 3)
        return 0;
    if (step() == 4)
        return value;
    return 0;
}

int reads_fresh_memory(void) {
    int *cell = malloc(sizeof *cell);
    return cell ? *cell : 0; // { dg-warning "'\\*cell' is read before" }
}

int reads_any_element(int index) {
    int cells[4];
    return cells[index]; // { dg-warning "uninitialized" }
}

static int fill_if_any(char *buffer, int count) {
    if (count == 0)
        return 0;
    buffer[0] = 1;
    return 1;
}

int knows_that_the_callee_fills(int count) {
    char buffer[4];
    fill_if_any(buffer, count);
    return buffer[0];
}

extern int printf(const char *format, ...);

int counts_what_it_prints(void) {
    int width;
    printf("name: %n", &width);
    return width;
}
