// Locks that a project declares in words.
struct bus;
void bus_claim(int, struct bus *), bus_yield(int, struct bus *), bus_share(struct bus *);
int bus_try(struct bus *), bus_poll(struct bus *), work(void);
void halt_world(const char *), resume_world(void);

int keeps_at_failure(struct bus *bus) {
    bus_claim(0, bus);
    if (work())
        return -1; // { dg-warning "'bus' is still held" }
    bus_yield(1, bus);
    return 0;
}

void takes_two(struct bus *a, struct bus *b) {
    bus_claim(0, a);
    bus_claim(0, b);
    bus_yield(0, b);
    bus_yield(0, a);
}

int tries(struct bus *bus) {
    if (bus_try(bus))
        return -1;
    if (work())
        return -2; // { dg-warning "lock-held" }
    bus_yield(0, bus);
    return 0;
}

int tries_both_ways(struct bus *bus) {
    if (bus_try(bus) != 0)
        return -1;
    bus_yield(0, bus);
    if (!bus_poll(bus))
        return -1;
    bus_yield(0, bus);
    return 0;
}

void releases_after_failure(struct bus *bus) {
    if (!bus_poll(bus))
        work();
    bus_yield(0, bus); // { dg-warning "lock-unheld" }
}

void nests(struct bus *bus) {
    bus_share(bus);
    bus_share(bus);
    bus_yield(0, bus);
    bus_yield(0, bus);
}

void halts_twice(void) {
    halt_world("once");
    halt_world("twice"); // { dg-warning "'world' is taken while" }
    resume_world();
}

void halts_once(void) {
    halt_world("once");
    resume_world();
}
