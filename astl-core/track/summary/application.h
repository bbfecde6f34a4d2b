/* One outcome of a callee, as outcome.c applies it to a caller's path. rivals.c compares it with
 * the other outcomes that the call can have. */
#ifndef ASTL_TRACK_SUMMARY_APPLICATION_H
#define ASTL_TRACK_SUMMARY_APPLICATION_H

#include "track/explore/explorer.h"

typedef struct Application {
    const State *before; /* the caller's state at the call */
    State *after;
    const State *outcome;
    const CallSite *site;
    const Context *context;
    Terms *terms;
    Map known;                        /* the caller's terms, by the callee's */
    const struct Application *rivals; /* all that are possible, this one too */
    size_t rival_count;
    bool is_question;
    bool is_trusted; /* the caller does not look at the result, and so takes the call to succeed */
} Application;

/* The caller's term for one of the callee's. */
const Term *instantiate(Application *application, const Term *term);

/* Whether the callee may also end without doing this to the instance, and with a result that does
   not say so. Its caller then knows something that we do not. */
bool is_ambiguous(const Application *application, const Tracked *tracked);
/* What another outcome keeps is as good as kept, unless the caller can tell that it has not got
   that one. This is for the instances that the callee was not told of. */
void keep_what_rivals_keep(Application *application);
/* Which way a callee ends, its caller often knows and we do not. Memory running out, nobody
   knows: that is where the same inputs may also give fresh memory. */
bool is_guessed(const Application *application);

#endif
