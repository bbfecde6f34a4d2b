/* GCC 10's C front end turns each loop into labels and jumps while it parses. Later versions keep
 * loops until the plugin has seen them, so this puts them together again.
 *
 * The jumps show where a loop lies, and the source which kind it is. `do … while (0)` leaves no
 * jump, and is known from the source alone. The function's own trees stay as they are. */
#ifndef PLUGIN_VERSIONS_LOOPS_H
#define PLUGIN_VERSIONS_LOOPS_H

#include "source/written.h"

#if BUILDING_GCC_VERSION >= 11000

struct LoweredLoops {
    static tree raise(tree statement) {
        return statement;
    }
};

#else

class LoweredLoops {
  public:
    /* The statement, or a copy with loops, `break` and `continue` in place of jumps. It goes one
       level deep, so ask for the outer statements of a function before the inner. */
    tree raise(tree statement);

  private:
    using Run = Vector<tree>;

    location_t free_keyword(location_t first_statement) const;
    size_t raise_loop(const Run &run, size_t start, Run &out);
    size_t raise_shell(const Run &run, size_t start, Run &out);
    tree raise_jump(tree jump, tree before);

    std::unordered_set<location_t> taken; /* the keywords of the statements that have been raised */
};

#endif

#endif
