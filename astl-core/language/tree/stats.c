#include "language/tree/stats.h"

#include "language/runtime/function.h"
#include "language/runtime/source_text.h"

#include <stdlib.h>
#include <time.h>

enum { MOST_SHOWN = 10 };

typedef struct Cost {
    Account account;
    double milliseconds;
    size_t steps;
} Cost;

typedef struct Ledger {
    Map by_account;
    VECTOR(Cost *) costs;
    double inner; /* the time of the spans that have ended within the innermost open one */
} Ledger;

typedef struct Stats {
    Ledger ledgers[COST_KINDS];
} Stats;

static double milliseconds_now(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

void astl_keep_stats(AstlVm *vm) {
    GUARD_VOID(vm);
    if (!vm->stats)
        vm->stats = ARENA_NEW(vm, lasting_arena(vm), Stats);
}

CostSpan begin_cost(AstlVm *vm, CostKind kind) {
    Ledger *ledger = &vm->stats->ledgers[kind];
    CostSpan span = {milliseconds_now(), ledger->inner};
    ledger->inner = 0;
    return span;
}

static Cost *cost_of(AstlVm *vm, Ledger *ledger, Account account) {
    Cost *cost = map_get(&ledger->by_account, KEY(account.key), 0);
    if (!cost) {
        cost = arena_copy(vm, lasting_arena(vm), &(Cost){.account = account}, sizeof *cost);
        map_put(vm, &ledger->by_account, KEY(account.key), 0, cost);
        vector_push(vm, &ledger->costs, cost);
    }
    return cost;
}

void end_cost(AstlVm *vm, CostKind kind, CostSpan span, Account account, size_t steps) {
    Ledger *ledger = &vm->stats->ledgers[kind];
    Cost *cost = cost_of(vm, ledger, account);
    double elapsed = milliseconds_now() - span.start;
    cost->milliseconds += elapsed - ledger->inner;
    cost->steps += steps;
    ledger->inner = span.inner_before + elapsed;
}

const char *count_bound(AstlVm *vm, const char *why) {
    if (vm->stats)
        cost_of(vm, &vm->stats->ledgers[COST_OF_BOUND], (Account){symbol(vm, why), why, NULL})
            ->steps++;
    return why;
}

Value run_booked(AstlVm *vm, const Rule *rule, Instance *instance, const Value *arguments) {
    if (!vm->stats)
        return run_code(vm, &rule->code, instance, arguments);
    CostSpan span = begin_cost(vm, COST_OF_RULE);
    Value result = run_code(vm, &rule->code, instance, arguments);
    end_cost(vm, COST_OF_RULE, span, (Account){.key = rule}, 1);
    return result;
}

static void describe(AstlVm *vm, Account account, Buffer *text) {
    if (account.name) {
        buffer_format(vm, text, "%s%s", account.name, account.place ? ", " : "");
        if (account.place)
            add_location(vm, text, account.place, false);
    } else {
        const Code *code = &((const Rule *)account.key)->code;
        AstlRulePlace place = place_of((Position){code->file, code->offsets[0]});
        buffer_format(vm, text, "%s:%d", place.file, place.line);
    }
}

static int costlier_first(const void *left, const void *right) {
    double a = (*(Cost *const *)left)->milliseconds, b = (*(Cost *const *)right)->milliseconds;
    return (a < b) - (a > b);
}

static void print_ledger(AstlVm *vm, CostKind kind, FILE *to) {
    static const char *const titles[] = {"Steps  Machine", " Runs  Rule", "Steps  Function"};
    Ledger *ledger = &vm->stats->ledgers[kind];
    if (ledger->costs.count == 0)
        return;
    qsort(ledger->costs.items, ledger->costs.count, sizeof(Cost *), costlier_first);
    (void)fprintf(to, "astl: %9s %5s%s\n", "ms", "", titles[kind]);
    for (size_t i = 0; i < ledger->costs.count && i < MOST_SHOWN; i++) {
        const Cost *cost = ledger->costs.items[i];
        Buffer text = {0};
        describe(vm, cost->account, &text);
        (void)fprintf(to, "astl: %9.2f %10zu  %s\n", cost->milliseconds, cost->steps, text.items);
        vector_free(vm, &text);
    }
}

void astl_print_stats(AstlVm *vm, FILE *to) {
    GUARD_VOID(vm);
    for (CostKind kind = 0; vm->stats && kind < COST_OF_BOUND; kind++)
        print_ledger(vm, kind, to);
    for (size_t i = 0; vm->stats && i < vm->stats->ledgers[COST_OF_BOUND].costs.count; i++) {
        const Cost *cost = vm->stats->ledgers[COST_OF_BOUND].costs.items[i];
        if (i == 0)
            (void)fprintf(to, "astl: %20s  Bound\n", "Times");
        (void)fprintf(to, "astl: %20zu  %s\n", cost->steps, cost->account.name);
    }
}

void stats_close(AstlVm *vm) {
    for (CostKind kind = 0; vm->stats && kind < COST_KINDS; kind++) {
        map_free(vm, &vm->stats->ledgers[kind].by_account);
        vector_free(vm, &vm->stats->ledgers[kind].costs);
    }
}
