// Constructors, destructors, lambdas and templates.
// { dg-rules "default.ast" }
#include <cstdlib>
#include <pthread.h>

bool pump();
void assign(int &out);

struct Buffer {
    char *bytes;
    Buffer()
        : bytes(new char[8]()) {}
    ~Buffer() {
        delete[] bytes;
    }
};

struct Careless {
    char *bytes;
    Careless()
        : bytes(new char[8]()) {}
};

struct Hold {
    pthread_mutex_t &mutex;
    explicit Hold(pthread_mutex_t &m)
        : mutex(m) {
        pthread_mutex_lock(&mutex);
    }
    ~Hold() {
        pthread_mutex_unlock(&mutex);
    }
};

struct Listener {
    Listener();
    virtual ~Listener();
};

char destructorDeletesTheMember() {
    Buffer buffer;
    return buffer.bytes[0];
}

char nothingDeletesTheMember() {
    Careless careless;
    return careless.bytes[0]; // { dg-warning "memory-leak" }
}

void shallowCopyDeletesAgain() {
    Buffer first;
    Buffer second = first;
} // { dg-warning "double-free" }

char memberOutlivesItsObject() {
    char *bytes;
    {
        Buffer buffer;
        bytes = buffer.bytes;
    }
    return bytes[0]; // { dg-warning "use-after-free" }
}

void deleteRunsTheDestructor() {
    Buffer *buffer = new Buffer;
    delete buffer;
}

void unseenConstructorMayKeepThis() {
    new Listener;
}

bool ownGuardCoversEveryReturn(pthread_mutex_t &m) {
    Hold hold(m);
    if (pump())
        return false;
    return pump();
}

void ownGuardTwice(pthread_mutex_t &m) {
    Hold outer(m);
    Hold inner(m); // { dg-warning "lock-double" }
}

void lambdaFreesIt() {
    void *block = std::malloc(8);
    auto finish = [&] { std::free(block); };
    finish();
}

int referenceParameterSetsIt() {
    int value;
    assign(value);
    return value;
}

template <typename T>
T oneFindingForAllInstances(T seed) {
    T *cell = new T(seed);
    if (pump())
        return seed; // { dg-warning "memory-leak" }
    delete cell;
    return T();
}

template int oneFindingForAllInstances(int);
template double oneFindingForAllInstances(double);

template <bool locked>
void lockedByParameter(pthread_mutex_t *m) {
    if (locked)
        pthread_mutex_lock(m);
    pump();
    if (locked)
        pthread_mutex_unlock(m);
}

template void lockedByParameter<true>(pthread_mutex_t *);
template void lockedByParameter<false>(pthread_mutex_t *);
