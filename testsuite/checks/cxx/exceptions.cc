// Paths that a throw starts.
// { dg-rules "default.ast" }
#include <cstdio>
#include <memory>
#include <mutex>

struct Refused {};
void mayThrowUnseen();

static void insist(bool condition) {
    if (!condition)
        throw Refused();
}

void throwLosesABlock(int n) {
    char *text = new char[8];
    if (n > 8)
        throw Refused(); // { dg-warning "memory-leak" }
    delete[] text;
}

void helperThrowsPastADelete(int n) {
    char *text = new char[8];
    insist(n <= 8); // { dg-warning "memory-leak" }
    delete[] text;
}

void helperCannotThrowHere() {
    char *text = new char[8];
    insist(true);
    delete[] text;
}

void unseenThrowsDoNotCount(std::mutex &m) {
    char *text = new char[8];
    m.lock();
    mayThrowUnseen();
    m.unlock();
    delete[] text;
}

void helperThrowsPastAnUnlock(std::mutex &m, int n) {
    m.lock();
    insist(n > 0); // { dg-warning "lock-held" }
    m.unlock();
}

void guardsUnwind(std::mutex &m, int n) {
    std::lock_guard<std::mutex> guard(m);
    std::unique_ptr<char[]> text(new char[8]);
    insist(n > 0);
}

void handlerReleasesAndRethrows(std::mutex &m, int n) {
    m.lock();
    try {
        insist(n > 0);
    } catch (...) {
        m.unlock();
        throw;
    }
    m.unlock();
}

int handlerReturnsEarly(const char *path, int n) {
    std::FILE *f = std::fopen(path, "r");
    if (!f)
        return -1;
    try {
        insist(n > 0);
    } catch (const Refused &) {
        return -1; // { dg-warning "resource-leak" }
    }
    return std::fclose(f);
}

void handlerDeletesAndCarriesOn(int n) {
    int *cell = new int(n);
    try {
        insist(n > 0);
    } catch (const Refused &) {
        delete cell;
    }
    delete cell; // { dg-warning "double-free" }
}

int throwGuardsAPointer(const int *cell) {
    insist(cell != nullptr);
    return *cell;
}

int handlerSetsNothing(int n) {
    int half;
    try {
        insist(n % 2 == 0);
        half = n / 2;
    } catch (const Refused &) {
        mayThrowUnseen();
    }
    return half; // { dg-warning "uninitialized" }
}
