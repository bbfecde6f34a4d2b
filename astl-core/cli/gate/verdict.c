/* The second half of a verdict: which findings count, and the reports of them. */
#include "cli/gate/verdict.h"

#include "cli/gate/merge.h"
#include "cli/gate/unmatched.h"
#include "cli/reports/formats.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_FINDINGS = 1 };

static int compare_numbers(long left, long right) {
    return (left > right) - (left < right);
}

static int compare_items(const void *left, const void *right) {
    const Item *a = *(Item *const *)left, *b = *(Item *const *)right;
    const int orders[] = {strcmp(a->key.path, b->key.path),
                          compare_numbers(a->line, b->line),
                          compare_numbers(a->column, b->column),
                          strcmp(a->key.id, b->key.id),
                          strcmp(a->text, b->text),
                          compare_numbers((long)a->number, (long)b->number)};
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i];
    return 0;
}

static void sort_items(Items *items) {
    size_t kept = 0;
    for (size_t i = 0; i < items->count; i++)
        if (!items->items[i]->is_used)
            items->items[kept++] = items->items[i];
    items->count = kept;
    if (kept)
        qsort(items->items, kept, sizeof *items->items, compare_items);
}

static void match_baseline(Verdict *verdict, bool is_touched, unsigned how) {
    for (size_t i = 0; i < verdict->items.count; i++) {
        Item *item = verdict->items.items[i];
        if (!item->is_known && item->is_touched == is_touched)
            item->is_known =
                take_from_baseline(verdict->job->vm, &verdict->baseline, item->key, how);
    }
}

/* Findings outside the diff come first. Otherwise a new copy of a fault could take the old one's
   entry while the diff hides the old one, and both would pass. */
static void apply_baseline(Verdict *verdict) {
    for (int is_touched = 0; is_touched <= 1; is_touched++) {
        match_baseline(verdict, is_touched, SAME_CONTEXT);
        match_baseline(verdict, is_touched, 0);
    }
}

static void renew_baseline(Verdict *verdict) {
    AstlVm *vm = verdict->job->vm;
    Words lines = {0};
    for (size_t i = 0; i < verdict->items.count; i++) {
        Item *item = verdict->items.items[i];
        const char *function =
            text_at(item->result, "locations.0.logicalLocations.0.fullyQualifiedName");
        vector_push(vm, &lines, baseline_line(vm, item->key, function, item->text));
        item->is_known = true;
    }
    write_baseline(vm, verdict->options.new_baseline, &lines);
    verdict->baseline = (Baseline){.count = lines.count, .taken = lines.count};
}

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

FILE *text_output(const VerdictOptions *options) {
    return is_standard_output(options->sarif) || is_standard_output(options->gitlab) ||
                   is_standard_output(options->html)
               ? stderr
               : stdout;
}

typedef void Format(AstlVm *vm, const json_t *sarif, Buffer *to);

static void format_sarif(AstlVm *vm, const json_t *sarif, Buffer *to) {
    add_json(vm, to, sarif, JSON_COMPACT);
}

static void write_report(AstlVm *vm, const char *path, Format *format, const json_t *sarif) {
    Buffer text = {0};
    if (path)
        format(vm, sarif, &text);
    if (path && !is_standard_output(path))
        write_whole_file(vm, path, &(Bytes){text.items, text.count}, 1);
    else if (text.count)
        (void)fwrite(text.items, 1, text.count, stdout);
    vector_free(vm, &text);
}

static void write_reports(Verdict *verdict, json_t *sarif) {
    AstlVm *vm = verdict->job->vm;
    const VerdictOptions *options = &verdict->options;
    print_results(vm, sarif, text_output(options));
    if (fflush(stdout) == 0)
        print_failures(vm, sarif, stderr);
    write_report(vm, options->annotates ? "-" : NULL, format_github, sarif);
    write_report(vm, options->gitlab, format_gitlab, sarif);
    write_report(vm, options->html, format_html, sarif);
    if (options->sarif)
        fit_to_github(verdict, sarif);
    write_report(vm, options->sarif, format_sarif, sarif);
    if (fflush(stdout) != 0 || ferror(stdout))
        fail(vm, "cannot write to standard output: %s", strerror(errno));
}

static void print_counts_by_id(AstlVm *vm, const Items *shown) {
    Words ids = {0};
    for (size_t i = 0; i < shown->count; i++)
        vector_push(vm, &ids, shown->items[i]->key.id);
    sort_words(&ids);
    for (size_t first = 0, end = 0; first < ids.count; first = end) {
        while (end < ids.count && strcmp(ids.items[end], ids.items[first]) == 0)
            end++;
        (void)fprintf(stderr, "%7zu %s\n", end - first, escaped(vm, ids.items[first], true));
    }
}

static void print_summary(const Verdict *verdict, const Items *shown) {
    Job *job = verdict->job;
    const Baseline *baseline = &verdict->baseline;
    size_t untouched = verdict->items.count - shown->count - baseline->taken;
    size_t failures = json_array_size(verdict->problems);
    print_counts_by_id(job->vm, shown);
    (void)fprintf(stderr, "astl: %s in %s", counted(job, shown->count, "finding", "findings"),
                  counted(job, verdict->units, "unit", "units"));
    if (verdict->reused_units)
        (void)fprintf(stderr, " (%zu unchanged)", verdict->reused_units);
    if (baseline->taken)
        (void)fprintf(stderr, "; %zu in the baseline", baseline->taken);
    if (untouched)
        (void)fprintf(stderr, "; %zu outside the diff", untouched);
    if (baseline->taken < baseline->count && !failures && !job->selection)
        (void)fprintf(stderr, "; %s nothing",
                      counted(job, baseline->count - baseline->taken, "baseline entry matches",
                              "baseline entries match"));
    if (failures)
        (void)fprintf(stderr, "; %s", counted(job, failures, "failure", "failures"));
    if (failures && verdict->options.new_baseline && !verdict->options.allows_partial)
        (void)fputs(", so the baseline was not written", stderr);
    (void)fputc('\n', stderr);
}

int close_verdict(Verdict *verdict) {
    AstlVm *vm = verdict->job->vm;
    bool has_failed = json_array_size(verdict->problems) > 0;
    if (!verdict->units && !has_failed)
        fail(vm, "nothing was checked: '--exclude' names every source");
    sort_items(&verdict->items);
    if (verdict->options.new_baseline && (!has_failed || verdict->options.allows_partial))
        renew_baseline(verdict);
    else
        apply_baseline(verdict);
    Items shown = {0};
    for (size_t i = 0; i < verdict->items.count; i++)
        if (!verdict->items.items[i]->is_known && verdict->items.items[i]->is_touched)
            vector_push(vm, &shown, verdict->items.items[i]);
    write_reports(verdict, merged_sarif(verdict, &shown));
    warn_of_unmatched_names(verdict);
    print_summary(verdict, &shown);
    return has_failed ? EXIT_TROUBLE : shown.count ? EXIT_FINDINGS : EXIT_SUCCESS;
}
