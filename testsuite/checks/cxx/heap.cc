// new, delete and smart pointers.
// { dg-rules "default.ast" }
#include <memory>
#include <new>
#include <vector>

struct Shape {
    int sides = 3;
    int corners() const {
        return sides;
    }
};
bool visible(const Shape &shape);

int arrayIsLost(int n) {
    int *cells = new int[n]();
    return cells[0]; // { dg-warning "memory-leak" }
}

int arrayIsDeleted(int n) {
    int *cells = new int[n]();
    int first = cells[0];
    delete[] cells;
    return first;
}

void deletedTwice(Shape *shape) {
    if (!visible(*shape))
        delete shape;
    delete shape; // { dg-warning "double-free" }
}

int methodOfADeletedObject(Shape *shape) {
    delete shape;
    return shape->corners(); // { dg-warning "use-after-free" }
}

int referenceOutlivesIt() {
    Shape *shape = new Shape;
    Shape &same = *shape;
    delete shape;
    return same.sides; // { dg-warning "use-after-free" }
}

void deletesNull() {
    Shape *shape = new Shape;
    delete shape;
    shape = nullptr;
    delete shape;
}

Shape *plainNewIsNeverNull() {
    Shape *shape = new Shape;
    shape->sides = 4;
    return shape;
}

Shape *nothrowNewMayBeNull() {
    Shape *shape = new (std::nothrow) Shape;
    shape->sides = 4; // { dg-warning "null-unchecked" }
    return shape;
}

int placementAllocatesNothing(void *room) {
    Shape *shape = new (room) Shape;
    return shape->sides;
}

void containerKeepsIt(std::vector<Shape *> &shapes) {
    shapes.push_back(new Shape);
}

void referenceParameterKeepsIt(Shape *&out) {
    out = new Shape;
}

bool sharedPointerOwnsIt() {
    std::shared_ptr<Shape> shape(new Shape);
    return visible(*shape);
}

void resetTakesIt(std::unique_ptr<Shape> &owner) {
    owner.reset(new Shape);
}

std::unique_ptr<Shape> movedToTheCaller() {
    auto first = std::make_unique<Shape>();
    auto second = std::move(first);
    return second;
}

int releasedAndLost() {
    std::unique_ptr<Shape> owner(new Shape);
    Shape *raw = owner.release();
    return raw->sides; // { dg-warning "memory-leak" }
}

void deletedBehindItsOwner() {
    Shape *raw = new Shape;
    std::unique_ptr<Shape> owner(raw);
    delete raw;
} // { dg-warning "double-free" }

int rawPointerOutlivesAReset() {
    std::unique_ptr<Shape> owner(new Shape);
    Shape *raw = owner.get();
    owner.reset();
    return raw->sides; // { dg-warning "use-after-free" }
}
