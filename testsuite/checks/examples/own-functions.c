struct bus;
struct node {
    int value;
};
void bus_claim(struct bus *), bus_yield(struct bus *), halt_world(void), resume_world(void);
struct node *node_make(void);
void node_drop(struct node *), queue_adopt(int queue, const struct node *);
int port_attach(int number);
void port_detach(int port);
char *request_path(void);
void strip_shell(char *), run_remote(int host, const char *command);
int work(void);

int keeps_the_bus(struct bus *bus) {
    bus_claim(bus);
    if (work())
        return -1; // { dg-warning "'bus' is still held" }
    bus_yield(bus);
    return 0;
}

void halts_twice(void) {
    halt_world();
    halt_world(); // { dg-warning "lock-double" }
    resume_world();
}

void uses_both_locks(struct bus *bus) {
    halt_world();
    bus_claim(bus);
    bus_yield(bus);
    resume_world();
}

int loses_a_node(void) {
    struct node *node = node_make();
    return node ? node->value : 0; // { dg-warning "memory-leak" }
}

int reads_a_dropped_node(struct node *node) {
    node_drop(node);
    return node->value; // { dg-warning "use-after-free" }
}

void hands_a_node_over(void) {
    queue_adopt(1, node_make());
}

void detaches_twice(void) {
    int port = port_attach(1);
    if (port < 0)
        return;
    port_detach(port);
    port_detach(port); // { dg-warning "double-close" }
}

void runs_a_request(void) {
    run_remote(1, request_path()); // { dg-warning "taint-command" }
}

void runs_a_cleansed_request(void) {
    char *path = request_path();
    strip_shell(path);
    run_remote(1, path);
}
