// Idioms of logging and checking macros.
// { dg-rules "default.ast" }
#include <cstdio>
#include <ostream>
#include <unistd.h>

bool always_true();
bool again();

struct LogLine {
    explicit LogLine(int severity);
    ~LogLine();
    std::ostream &stream();
};

#define LOG(severity) LogLine(severity).stream()
#define ONCE(statement) \
    do {                \
        statement;      \
    } while (!always_true())
#define REPEAT(statement) \
    do {                  \
        statement;        \
    } while (again())

void loopRunsOnce(int descriptor) {
    ONCE(close(descriptor));
}

void loopMayRunTwice(int descriptor) {
    REPEAT(close(descriptor)); // { dg-warning "double-close" }
}

void logMayBeFatal(const char *path) {
    std::FILE *file = std::fopen(path, "r");
    if (!file)
        LOG(3) << "cannot open " << path;
    std::fclose(file);
}

void printingIsNotFatal(const char *path, std::ostream &out) {
    std::FILE *file = std::fopen(path, "r");
    if (!file)
        out << "cannot open " << path;
    std::fclose(file); // { dg-warning "null-deref" }
}
