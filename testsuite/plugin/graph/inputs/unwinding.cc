void work();
void report() noexcept;
struct Guard { ~Guard(); };
[[noreturn]] static void fail() { throw 1; }

void cleans_up(bool bad) {
    Guard guard;
    if (bad)
        fail();
}

void catches() {
    try {
        fail();
    } catch (...) {
        report();
    }
}
