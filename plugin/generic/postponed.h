/* Headers hold thousands of inline functions that a unit never uses. Where no rule would look at
 * them, each is converted only once converted code names it. */
#ifndef PLUGIN_GENERIC_POSTPONED_H
#define PLUGIN_GENERIC_POSTPONED_H

#include "gcc.h"

/* A C function that GCC drops unless it is used. */
bool is_inline_of_header(tree function);

class Postponed {
  public:
    struct Function {
        tree declaration;
        size_t item; /* its place among the unit's items */
    };

    /* Returns false if the function must be converted now. */
    bool add(Function function);
    /* Makes those due that `code` names. */
    void note_uses(tree code);
    /* Returns false if none is due. */
    bool take(Function *next);

  private:
    static constexpr size_t NAMED = SIZE_MAX;
    void note_use(tree function);

    hash_map<tree, size_t> items; /* of a function that waits, or else NAMED */
    Vector<Function> due;
};

#endif
