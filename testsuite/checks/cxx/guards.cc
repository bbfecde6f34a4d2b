// Guards that wait, move, try, or are handed on.
// { dg-rules "default.ast" }
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <shared_mutex>
#include <stdexcept>
#include <string>
#include <vector>

bool pump();
void inspect(std::unique_lock<std::mutex> &guard);
void consume(std::unique_lock<std::mutex> guard);

class Queue {
  public:
    int pop();
    bool popSoon();
    void push(int item);
    int front();
    int checkedFront();
    void drain();
    void pushTwo(int item);
    std::unique_lock<std::mutex> hold();
    int viaReturnedGuard();
    void swapWith(Queue &other);
    int rest();
    std::string label() const;

  private:
    mutable std::mutex mutex;
    std::condition_variable filled;
    std::vector<int> items;
    std::string name;
};

int Queue::pop() {
    std::unique_lock<std::mutex> guard(mutex);
    filled.wait(guard, [this] { return !items.empty(); });
    int item = items.back();
    items.pop_back();
    return item;
}

bool Queue::popSoon() {
    std::unique_lock<std::mutex> guard(mutex);
    while (items.empty())
        if (filled.wait_for(guard, std::chrono::seconds(1)) == std::cv_status::timeout)
            return false;
    guard.unlock();
    filled.notify_one();
    return true;
}

void Queue::push(int item) {
    std::lock_guard<std::mutex> guard(mutex);
    items.push_back(item);
}

void Queue::pushTwo(int item) {
    std::lock_guard<std::mutex> guard(mutex);
    items.push_back(item);
    push(item); // { dg-warning "lock-double" }
}

int Queue::front() {
    mutex.lock();
    if (items.empty())
        return 0; // { dg-warning "lock-held" }
    int item = items[0];
    mutex.unlock();
    return item;
}

int Queue::checkedFront() {
    mutex.lock();
    if (items.empty())
        throw std::runtime_error("empty"); // { dg-warning "lock-held" }
    int item = items.at(0);
    mutex.unlock();
    return item;
}

void Queue::drain() {
    std::unique_lock<std::mutex> guard(mutex);
    while (!items.empty()) {
        items.pop_back();
        guard.unlock();
        pump();
        guard.lock();
    }
}

std::unique_lock<std::mutex> Queue::hold() {
    return std::unique_lock<std::mutex>(mutex);
}

int Queue::viaReturnedGuard() {
    {
        auto guard = hold();
        items.clear();
    }
    push(1);
    return 0;
}

void Queue::swapWith(Queue &other) {
    std::lock(mutex, other.mutex);
    std::lock_guard<std::mutex> mine(mutex, std::adopt_lock);
    std::lock_guard<std::mutex> theirs(other.mutex, std::adopt_lock);
    items.swap(other.items);
}

int Queue::rest() {
    if (!items.empty())
        mutex.lock();
    pump();
    if (!items.empty())
        mutex.unlock();
    return 0;
}

std::string Queue::label() const {
    std::lock_guard<std::mutex> guard(mutex);
    return name + "!";
}

void guardIsLentOut(std::mutex &m) {
    std::unique_lock<std::mutex> guard(m);
    inspect(guard);
}

void guardIsMovedAway(std::mutex &m) {
    std::unique_lock<std::mutex> guard(m);
    consume(std::move(guard));
    std::lock_guard<std::mutex> again(m);
}

void guardIsMovedNextDoor(std::mutex &m) {
    std::unique_lock<std::mutex> first(m);
    std::unique_lock<std::mutex> second(std::move(first));
}

void guardIsAssigned(std::mutex &m) {
    std::unique_lock<std::mutex> guard;
    if (pump())
        guard = std::unique_lock<std::mutex>(m);
    pump();
}

bool guardTries(std::mutex &m) {
    std::unique_lock<std::mutex> guard(m, std::try_to_lock);
    if (!guard.owns_lock())
        return false;
    return pump();
}

void deferredPair(std::mutex &a, std::mutex &b) {
    std::unique_lock<std::mutex> first(a, std::defer_lock), second(b, std::defer_lock);
    std::lock(first, second);
}

void readThenWrite(std::shared_mutex &m) {
    {
        std::shared_lock<std::shared_mutex> reader(m);
        if (pump())
            return;
    }
    std::unique_lock<std::shared_mutex> writer(m);
}

void writeWhileReading(std::shared_mutex &m) {
    std::shared_lock<std::shared_mutex> reader(m);
    std::unique_lock<std::shared_mutex> writer(m); // { dg-warning "lock-double" }
}

void guardIsReleasedForGood(std::mutex &m) {
    std::unique_lock<std::mutex> guard(m);
    guard.release()->unlock();
}

static std::mutex ledger, journal;

void ledgerFirst() {
    std::lock_guard<std::mutex> outer(ledger);
    std::lock_guard<std::mutex> inner(journal);
}

void journalFirst() {
    std::lock_guard<std::mutex> outer(journal);
    std::lock_guard<std::mutex> inner(ledger); // { dg-warning "lock-order" }
}
