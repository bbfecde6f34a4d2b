// Results that may be null and go on untested, without being dereferenced on the spot.
// { dg-rules "null.ast" }
#include <stdlib.h>

struct port {
    int number;
    struct setting {
        int speed;
    } setting;
    int *queues;
};
void *kzalloc(size_t, unsigned), *sock_kmalloc(void *, size_t, unsigned);
void configure(struct setting *), announce(struct port *);

void passes_a_member(void) {
    struct port *port = malloc(sizeof *port);
    configure(&port->setting); // { dg-warning "null-unchecked" }
}

void passes_the_whole(void) {
    announce(malloc(sizeof(struct port)));
}

static void count_up(int *numbers, int count) {
    for (int i = 0; i < count; i++)
        numbers[i] = i;
}

int *filled_by_a_loop_in_a_callee(int count) {
    int *numbers = malloc(count * sizeof *numbers);
    count_up(numbers, count); // { dg-warning "null-unchecked" }
    return numbers;
}

void nothing_to_fill(void) {
    count_up(NULL, 0);
}

int kernel_result_is_stored(struct port *port) {
    port->queues = kzalloc(64, 0); // { dg-warning "null-unchecked" }
    return 0;
}

int kernel_results_are_tested_together(struct port *in, struct port *out) {
    in->queues = kzalloc(64, 0);
    out->queues = kzalloc(64, 0);
    return in->queues && out->queues ? 0 : -12;
}

int kernel_results_are_tested_in_an_array(int **queues, int count) {
    for (int i = 0; i < count; i++) {
        queues[i] = kzalloc(64, 0);
        if (!queues[i])
            return -12;
    }
    return 0;
}

int kernel_result_is_traced_first(void) {
    struct port *port = kzalloc(sizeof *port, 0);
    announce(port);
    return port ? 0 : -12;
}

void alloc_queues(struct port *port) {
    port->queues = kzalloc(64, 0);
}

void *kernel_result_is_returned(void) {
    return kzalloc(64, 0);
}

void library_result_is_stored(struct port *port) {
    port->queues = malloc(64);
}

void subsystem_allocator(void *socket) {
    struct port *port = sock_kmalloc(socket, sizeof *port, 0);
    port->number = 1; // { dg-warning "null-unchecked" }
}

#define SETTING_OF(port) ((port) ? &(port)->setting : NULL)

static int speed_of(const struct setting *setting) {
    return setting->speed;
}

int cautious_macro_in_an_argument(struct port *port) {
    return speed_of(SETTING_OF(port));
}

static void set_if(int is_there, int *number) {
    if (is_there)
        *number = 1;
}

int *tested_for_the_callee(void) {
    int *number = malloc(sizeof *number);
    set_if(number != NULL, number);
    return number;
}
