// { dg-rules "examples/interrupts" }
void irq_disable(void), irq_enable(void), msleep(int), poke(void);

static void settle(int may_sleep) {
    poke();
    if (may_sleep)
        msleep(1);
}

void sleeps_in_a_helper(void) {
    irq_disable();
    settle(1); // { dg-warning "'msleep' may sleep while interrupts are off" }
    irq_enable();
}

void tells_the_helper_not_to_sleep(void) {
    irq_disable();
    settle(0);
    irq_enable();
    settle(1);
}
