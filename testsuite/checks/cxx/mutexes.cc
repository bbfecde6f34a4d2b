// The standard mutexes and their guards.
// { dg-rules "default.ast" }
#include <mutex>
#include <shared_mutex>

bool pump();

struct Mailbox {
    std::mutex mutex;
    int letters = 0;
    int take();
    int count();
    void post();
    void postAndCount();
};

int Mailbox::take() {
    mutex.lock();
    if (letters == 0)
        return -1; // { dg-warning "lock-held" }
    int left = --letters;
    mutex.unlock();
    return left;
}

int Mailbox::count() {
    std::lock_guard<std::mutex> guard(mutex);
    return letters;
}

void Mailbox::post() {
    {
        std::scoped_lock guard(mutex);
        letters++;
    }
    count();
}

void Mailbox::postAndCount() {
    std::scoped_lock guard(mutex);
    letters++;
    count(); // { dg-warning "lock-double" }
}

void referenceNamesTheSameMutex(Mailbox &box) {
    std::mutex &same = box.mutex;
    box.mutex.lock();
    same.unlock();
}

void twoGuardsOnOneMutex(std::mutex &m) {
    std::unique_lock<std::mutex> outer(m);
    std::unique_lock<std::mutex> inner(m); // { dg-warning "lock-double" }
}

void guardIsReleasedEarly(std::mutex &m) {
    std::unique_lock<std::mutex> guard(m);
    if (pump())
        guard.unlock();
}

void mutexIsReleasedBehindItsGuard(std::mutex &m) {
    std::lock_guard<std::mutex> guard(m);
    m.unlock();
} // { dg-warning "lock-unheld" }

void guardIsDeferred(std::mutex &m) {
    std::unique_lock<std::mutex> guard(m, std::defer_lock);
    if (pump())
        guard.lock();
}

void guardAdoptsIt(std::mutex &m) {
    m.lock();
    std::lock_guard<std::mutex> guard(m, std::adopt_lock);
    pump();
}

void guardInEachRound(std::mutex &m) {
    while (pump()) {
        std::lock_guard<std::mutex> guard(m);
        if (pump())
            continue;
        pump();
    }
}

void bothAtOnce(Mailbox &a, Mailbox &b) {
    std::scoped_lock guard(a.mutex, b.mutex);
    a.letters = b.letters;
}

void tryIsTrueWhenWon(std::mutex &m) {
    if (m.try_lock())
        m.unlock();
}

void tryWonAndKept(std::mutex &m) {
    if (!m.try_lock())
        return;
    if (pump())
        return; // { dg-warning "lock-held" }
    m.unlock();
}

void recursiveMutexNests(std::recursive_mutex &m) {
    std::lock_guard<std::recursive_mutex> outer(m);
    std::lock_guard<std::recursive_mutex> inner(m);
}

void readerReturnsEarly(std::shared_mutex &m) {
    m.lock_shared();
    if (pump())
        return; // { dg-warning "lock-held" }
    m.unlock_shared();
}
