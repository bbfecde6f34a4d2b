/* Every limit on the tracker's work, with its reason. docs/tracking.md lists them for users.
 *
 * Code that drops, merges or forgets something because of a bound calls `count_bound` with
 * WHY(the bound), so that `stats` shows it. If that affects an instance, the same words go to
 * `give_up_on`, so that a trace shows it. */
#ifndef ASTL_TRACK_DOMAIN_BOUNDS_H
#define ASTL_TRACK_DOMAIN_BOUNDS_H

#include "language/tree/stats.h"

#define BOUND(name, value, words) \
    enum { name = (value) };      \
    static const char name##_WHY[] = words " (bound: " #value ")"
#define WHY(name) name##_WHY

/* ---- Values ---------------------------------------------------------------------------------- */

/* Operations on ranges use buffers of a fixed size. Past this, the narrowest gap is closed. */
BOUND(MOST_SPANS, 8, "a range has too many spans");
/* A loop would build ever deeper terms. A deeper one becomes an unknown value. */
BOUND(DEEPEST_TERM, 8, "a term is too deep");
/* The parts of a constant's initialiser are a list, and each read searches it from the start. */
BOUND(LONGEST_SEARCH, 256, "a constant table is too long to search");
/* A summary says which pointers from the caller have escaped, at the cost of a slot each. Callers
   seldom track a value that lies behind so many others. */
BOUND(DEEPEST_MARKED, 3, "a pointer that escapes lies too far behind a parameter");

/* ---- One path -------------------------------------------------------------------------------- */

/* Facts are searched one by one. The oldest goes first, as the least likely to be tested again. */
BOUND(MOST_FACTS, 80, "a path has too many facts");
/* Each load searches the slots. Half go at once, so that not every further store has to evict. */
BOUND(MOST_SLOTS, 96, "a path has too many stores");
/* A join compares the slots of both paths, and each one that differs makes a new term. */
BOUND(MOST_STORES, 16, "a path brings too many stores to a join");
/* Each caller repeats an outcome's stores on each of its own paths. */
BOUND(MOST_OUTCOME_STORES, 8, "a function returns with too many stores");
/* Each instance is looked at in each step. The newest gives way. */
BOUND(MOST_INSTANCES, 512, "a loop has too many instances");
/* A loop that fills an array would make instances without end. The oldest gives way. */
BOUND(MOST_FROM_ONE_NODE, 4, "one place in a loop starts too many instances");
/* An idle instance, such as a released lock, is never lost, so they would pile up. */
BOUND(MOST_IDLE, 8, "a path has too many idle instances");
/* The more conditions must fall one way, the likelier the program rules that out. Past this, the
   instance is a guess. */
BOUND(MOST_CHOICES, 2, "an instance depends on too many branches");

/* ---- Where paths meet ------------------------------------------------------------------------ */

/* So many paths stay apart although their instances agree. The first pass merges them all, since
   most functions have no finding. */
BOUND(QUICK_ALIKE, 1, "alike paths are merged in the first pass");
/* A tiny function is often a test, whose result callers must be able to relate to its inputs. */
BOUND(TINY_ALIKE, 3, "alike paths are merged in a tiny function");
enum { TINY_FUNCTION = 20 }; /* nodes */
/* The second pass decides on findings, so it can afford to invent fewer paths. */
BOUND(CAREFUL_ALIKE, 16, "alike paths are merged in the second pass");
/* Independent branches would double the paths each. The alike paths come on top of this, and so do
   rare ones: the first to show some instance in its state, or some way to end. */
BOUND(MOST_PATHS, 12, "too many paths meet");
/* Each lock that a branch takes and releases would add a rare path for good. */
BOUND(MOST_PATHS_FOR_IDLE, 48, "too many paths meet to keep one for an idle instance");
/* A few functions would take most of a unit's time. One is costly after so many steps for each
   node, in the first or the second pass, and very costly after twice as many. The count of its
   nodes is raised by SMALL_FUNCTION, so that a short loop can run its rounds. */
BOUND(FEWEST_PATHS, 3, "too many paths meet in a costly function");
enum { QUICK_VISITS = 8, CAREFUL_VISITS = 24, SMALL_FUNCTION = 50 };
/* Ranges settle after a few rounds, but the shape of memory may never. The next round is dropped.
 */
BOUND(MOST_WIDENINGS, 5, "a loop does not settle");

/* ---- Calls ----------------------------------------------------------------------------------- */

/* A helper with many callers would be explored for each. Past either of these, the summary for any
   caller is used. */
BOUND(MOST_CONTEXTS, 64, "a callee is explored for too many callers");
BOUND(CONTEXT_STEPS, 1500, "a callee takes too many steps for its callers");
/* Explorations nest on the C stack, and contexts multiply with depth. A call counts as CALL_DEPTH
   calls into system headers, where templates come in many thin layers. */
BOUND(DEEPEST_CALLS, 12, "calls nest too deeply");
enum { CALL_DEPTH = 3 };
/* A recursion is followed once, which shows what one level does to the next. */
BOUND(DEEPEST_RECURSION, 2, "a recursion nests too deeply");
/* Where no instance can arise, only the result is of interest, and a large function's says little.
   The call counts as an unknown one. */
BOUND(LARGEST_BYSTANDER, 120, "a callee without instances has too many nodes");
/* Every function below a held static lock would get a context for it. Past this, only callees that
   may name the object do. */
BOUND(NEAR_CALLS, 3, "a static object is passed down too many calls");
/* A function high in the call graph would carry every static lock that is used below it. */
BOUND(MOST_RETURNS, 5, "an unchanged instance comes out of too many calls");
/* A finding's path would grow with each level of calls. The callee's last steps are kept. */
BOUND(MOST_SPLICED, 24, "a finding's path has too many steps in a callee");

/* A loop whose calls start instances can multiply their paths beyond any budget. Past so many steps
 * in one function, the instances that loops have started are given up. */
BOUND(LOOP_INSTANCE_STEPS, 40000, "a loop's instances take too many steps");

/* ---- Summaries for other units, which only `astl learn` makes -------------------------------- */

/* These drop no path and no instance, and are not counted. docs/summaries.md lists them. */

/* A set of roots is one word. A value that finds no room is marked through the one that holds it.
 */
enum { MOST_ROOTS = 32 };
/* Each caller makes an outcome's calls again. One in the middle gives way, since a constructor's
   first call and a destructor's last are about the object itself. */
enum { MOST_ACTS = 12 };
/* Each outcome is a path in each caller. Further ones are joined, whatever is lost by that. */
enum { MOST_SUMMARY_PATHS = 5 };
/* Each function is summarised, so none may take long. It gets no summary. */
enum { SUMMARY_BUDGET = 30000 };
enum {
    SUMMARY_ALIKE = 2,       /* as QUICK_ALIKE */
    MOST_ACT_ARGUMENTS = 6,  /* of a recorded call; the others are not known to callers */
    MOST_BALANCED = 2,       /* locks that are listed although the function releases them again */
    DEEPEST_ROOT = 2,        /* `p->a` is one; what lies behind it is marked through it */
    MOST_MARKED_MEMBERS = 2, /* of one parameter; with more, all its contents count as kept */
    MOST_CONDITIONS = 3,     /* on the inputs, in one outcome */
    OUTPUT_SIZE = 8,         /* bytes that a recorded call writes through a plain pointer */
    SUMMARY_CONTEXTS = 8,    /* times MOST_CONTEXTS and CONTEXT_STEPS, since such a body is tiny */
};

/* ---- The budget ------------------------------------------------------------------------------ */

/* The last resort, for generated code: the function is skipped, with a note. The work at a node can
   grow with the square of the slots, so a state with SLOTS_PER_STEP or more takes several steps. */
enum { DEFAULT_BUDGET = 200000, SLOTS_PER_STEP = 256 };
static const char WHY(BUDGET)[] = "a function takes more steps than the budget";

typedef struct TrackerSettings {
    size_t budget; /* steps of a tracking machine in one function */
} TrackerSettings;

/* ---- Sizes that change only the speed, and are not counted ----------------------------------- */

enum {
    SMALL_CONSTANTS = 256,       /* are found by index, as most constants are small */
    MOST_LISTED_USERS = 6,       /* of a term; a longer list would be slower than the table */
    TERMS_BETWEEN_SWEEPS = 4000, /* at least, since a sweep visits every waiting path */
    MOST_LISTED_RULES = 64,      /* at a call can be known to be silent: one word of bits */
};

#endif
