/* Turns the record of a summary into a function that the tracker can follow. Its graph is a tree:
 * what all outcomes have in common, a fork, and then a straight line for each outcome. */
#ifndef ASTL_FLOW_SUMMARIES_BODY_H
#define ASTL_FLOW_SUMMARIES_BODY_H

#include "flow/summaries/summaries.h"

/* The fields of the record. One for each outcome follows. */
enum { SHOWN_NAME, FILE_NAME, RETURNED_TYPE, PARAMETERS, COMMON_PART, SUMMARY_FIELDS };

/* Steps that only such a body has. They raise no events, unless that is their purpose. */
typedef enum SummaryStep {
    STEP_PEEK = ASTL_RETURN + 1, /* target = the `right.size` bytes at left */
    STEP_OPERATE,                /* target = left OPERATOR right, by `variant` */
    STEP_WITHIN,                 /* left lies from `right.offset` to `target.offset` */
    STEP_OUTSIDE,                /* it does not */
    STEP_GUARD,                  /* a test of the inputs that the summary leaves out */
    STEP_USE,                    /* left is dereferenced */
    STEP_READ,                   /* the `target.size` bytes at left are read */
    STEP_KEEP,                   /* left escapes */
    STEP_FORGET,                 /* what has become of the object at left is not known */
    STEP_SPILL,                  /* the pointers that it holds escape */
    STEP_WRITE,                  /* any of it may be written */
    STEP_RUN,                    /* unknown code runs; with a `variant`, it may reach everything */
    STEP_SET,                    /* the `target.size` bytes at left get right */
    STEP_BLUR,                   /* they may have been written */
    STEP_ZERO,                   /* they are filled with zeros */
} SummaryStep;

/* By the numbers of track/domain/term.h, up to a NULL. */
extern const char *const SUMMARY_OPERATORS[];

/* What a function may do with a parameter on some path. The caller's own call stands for these. */
#define MAY_USE_WORD "used"
#define MAY_LEND_WORD "lent"
#define MAY_SPILL_WORD "copied-from"
#define MAY_WRITE_WORD "written"

typedef struct ParameterUse {
    bool is_used, is_lent, is_spilled, is_written;
} ParameterUse;

typedef struct Summary {
    ParameterUse *uses;        /* by parameter */
    bool may_relink;           /* it has several outcomes, and some store a pointer */
    bool needs_callers_memory; /* it has a step that leaves no trace in an outcome */
} Summary;

/* Summaries.find gives the declarations that it needs. A caller that ignores the result gets a body
   without one, so that machines treat the calls within as if their results were ignored too. */
AstlFunction *summary_body(AstlVm *vm, const char *name, const char *text, bool has_result);

#endif
