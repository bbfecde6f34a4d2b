// Value classes, scope guards, counted references and other idioms, beside their faulty twins.
// { dg-rules "default.ast" }
#include <algorithm>
#include <cstring>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <tuple>
#include <vector>

bool pump();
void show(int number);

struct Text {
    char *letters;
    explicit Text(const char *from)
        : letters(new char[std::strlen(from) + 1]) {
        std::strcpy(letters, from);
    }
    Text(const Text &other)
        : Text(other.letters) {}
    Text(Text &&other)
        : letters(other.letters) {
        other.letters = nullptr;
    }
    Text &operator=(Text other) {
        std::swap(letters, other.letters);
        return *this;
    }
    ~Text() {
        delete[] letters;
    }
};

static Text greeting() {
    Text text("hello");
    if (pump())
        return Text("bye");
    return text;
}

void copiedMovedAndAssigned() {
    Text first = greeting();
    Text second(first);
    second = greeting();
    first = std::move(second);
    const Text &bound = greeting();
    show(bound.letters[0]);
}

template <typename Action>
struct Finally {
    Action action;
    ~Finally() {
        action();
    }
};

void scopeGuardUnlocks(std::mutex &m) {
    m.lock();
    auto unlock = [&] { m.unlock(); };
    Finally<decltype(unlock)> finally{unlock};
    if (pump())
        return;
    show(1);
}

struct Counted {
    int references = 1;
    void retain() {
        references++;
    }
    void release() {
        if (--references == 0)
            delete this;
    }
};

void referencesBalance() {
    Counted *counted = new Counted;
    counted->retain();
    counted->release();
    show(counted->references);
    counted->release();
}

struct Picky {
    explicit Picky(int n) {
        if (n < 0)
            throw std::invalid_argument("n");
    }
};

void newCleansUpAfterItsConstructor(int n) {
    Picky *picky = new Picky(n);
    delete picky;
}

struct Shared {
    int *cell = new int();
    virtual ~Shared() {
        delete cell;
    }
};
struct Left : virtual Shared {};
struct Right : virtual Shared {};
struct Diamond : Left, Right {};

void virtualBaseIsDestroyedOnce() {
    Diamond local;
    Right *heap = new Diamond;
    delete heap;
}

void setThroughReferences(const std::vector<int> &numbers) {
    int low, high, last;
    std::tie(low, high) = std::make_tuple(1, 2);
    std::for_each(numbers.begin(), numbers.end(), [&](int n) { last = n; });
    show(low + high + last);
}

struct Stock {
    int count;
    int *take() {
        return count == 0 ? nullptr : new int(count--);
    }
};

void callerKnowsThereIsStock(Stock &stock) {
    int *item = stock.take();
    show(*item);
    delete item;
}

void thrownPointerIsNotLost() {
    throw new int(1);
}

std::unique_ptr<int> ownerComesTooLate() {
    int *cell = new int();
    if (pump())
        return nullptr; // { dg-warning "memory-leak" }
    return std::unique_ptr<int>(cell);
}

void twoOwners() {
    int *cell = new int();
    std::unique_ptr<int> first(cell), second(cell);
} // { dg-warning "double-free" }
