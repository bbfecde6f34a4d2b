// Who owns what: containers, smart pointers, closures and class hierarchies.
// { dg-rules "default.ast" }
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <vector>

bool pump();
struct Cell {
    int value = 0;
};
struct Base {
    virtual ~Base() {}
    virtual int run() = 0;
};
struct Job : Base {
    int run() override {
        return 1;
    }
};
void show(const Cell &cell);
void sink(std::unique_ptr<Cell> cell);

int virtualDelete() {
    Base *job = new Job;
    int result = job->run();
    delete job;
    return result;
}

int virtualDeleteIsSkipped() {
    Base *job = new Job;
    if (pump())
        return 0; // { dg-warning "memory-leak" }
    delete job;
    return 1;
}

int virtualCallAfterDelete(Base *job) {
    delete job;
    return job->run(); // { dg-warning "use-after-free" }
}

void virtualDeleteTwice(Base *job) {
    delete job;
    delete job; // { dg-warning "double-free" }
}

int stringIsLost() {
    std::string *text = new std::string("abc");
    return static_cast<int>(text->size()); // { dg-warning "memory-leak" }
}

void vectorIsLost() {
    auto *numbers = new std::vector<int>;
    numbers->push_back(1);
    if (pump())
        return; // { dg-warning "memory-leak" }
    delete numbers;
}

std::string copiedAndLost(const char *text) {
    char *copy = strdup(text);
    if (!copy)
        return "";
    return std::string(copy); // { dg-warning "memory-leak" }
}

void objectsInAnArray(int n) {
    std::string *texts = new std::string[n];
    pump();
    delete[] texts;
}

void mapKeepsIt(std::map<int, Cell *> &cells) {
    cells[1] = new Cell;
    cells.insert({2, new Cell});
    cells.insert(std::make_pair(3, new Cell));
    cells.emplace(4, new Cell);
}

void vectorOfOwners(std::vector<std::unique_ptr<Cell>> &cells) {
    cells.push_back(std::make_unique<Cell>());
    cells.emplace_back(new Cell);
    cells.push_back(std::unique_ptr<Cell>(new Cell));
}

std::vector<const Cell *> listKeepsThem() {
    return {new Cell, new Cell};
}

std::shared_ptr<const Cell> sharedConstant() {
    const Cell *cell = new Cell;
    return std::shared_ptr<const Cell>(cell);
}

std::unique_ptr<Base> factory() {
    return std::make_unique<Job>();
}

int factoryIsUsed() {
    auto job = factory();
    return job->run();
}

void handedOver() {
    auto cell = std::make_unique<Cell>();
    show(*cell);
    sink(std::move(cell));
}

int usedAfterMove() {
    auto first = std::make_unique<Cell>();
    auto second = std::move(first);
    return second->value;
}

void ownerIsReassigned() {
    auto cell = std::make_unique<Cell>();
    while (pump())
        cell = std::make_unique<Cell>();
}

int madeAndReleased() {
    Cell *cell = std::make_unique<Cell>().release();
    return cell->value; // { dg-warning "memory-leak" }
}

int outlivesItsOwner() {
    Cell *raw = new Cell;
    { std::unique_ptr<Cell> owner(raw); }
    return raw->value; // { dg-warning "use-after-free" }
}

void customDeleters(const char *path) {
    std::unique_ptr<std::FILE, int (*)(std::FILE *)> file(std::fopen(path, "r"), &std::fclose);
    std::unique_ptr<char, void (*)(void *)> text(strdup(path), std::free);
    pump();
}

std::function<void()> closureKeepsIt() {
    Cell *cell = new Cell;
    return [cell] { delete cell; };
}

void threadKeepsIt() {
    Cell *cell = new Cell;
    std::thread([cell] { delete cell; }).detach();
}

std::optional<Cell *> optionalKeepsIt() {
    return new Cell;
}

Cell &singleton() {
    static Cell *cell = new Cell;
    return *cell;
}

int streamSetsIt() {
    int number;
    std::cin >> number;
    return number;
}

int sumOf(const std::vector<int> &numbers) {
    int sum;
    for (int number : numbers)
        sum += number; // { dg-warning "uninitialized" }
    return 0;
}

struct Tag {};
int takesTag(Tag tag, std::optional<int> number);

int emptyObjectsHaveNoValue() {
    Tag tag;
    std::optional<int> nothing;
    auto closure = [] { return 1; };
    auto copy = closure;
    return takesTag(tag, nothing) + copy();
}

struct Plain {
    int number;
};
struct Both : Plain, Base {
    int run() override;
};

int upcastTestsNothing(Both *both) {
    Plain *plain = both;
    return both->run() + plain->number;
}

int checkedDowncast(Base *base) {
    Job *job = dynamic_cast<Job *>(base);
    return job ? job->run() : base->run();
}

void localIsDeleted() {
    Cell cell;
    Cell *pointer = &cell;
    delete pointer; // { dg-warning "free-nonheap" }
}

int nullIsCalled() {
    Cell *cell = nullptr;
    if (pump())
        cell = new Cell;
    int value = cell->value; // { dg-warning "null-deref" }
    delete cell;
    return value;
}
