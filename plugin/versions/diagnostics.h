/* GCC's diagnostics, under names that hold for every version. */
#ifndef PLUGIN_VERSIONS_DIAGNOSTICS_H
#define PLUGIN_VERSIONS_DIAGNOSTICS_H

#include "gcc.h"

/* Gives a variable another value until the end of the scope. */
template <typename T> class Override {
  public:
    Override(T &variable, T value) : variable(variable), saved(variable) {
        variable = value;
    }
    Override(const Override &) = delete;
    Override &operator=(const Override &) = delete;
    ~Override() {
        variable = saved;
    }

  private:
    T &variable;
    T saved;
};

/* The switches behind -w and -Werror. */
bool &inhibits_warnings();
bool &makes_warnings_errors();

struct PathEvent {
    location_t location;
    tree function;
    int depth;
    std::string text;
};

struct Diagnostic {
    AstlSeverity severity;
    std::string text;
    std::string option = {}; /* shown where GCC's own warnings have their -W option */
    int cwe = 0;
    Vector<PathEvent> path = {};
};

/* Returns whether GCC showed it. */
bool emit(const Diagnostic &diagnostic, rich_location *where);

#endif
