#include "rewrite/rewrites.h"

#include "base/files.h"
#include "findings/places.h"
#include "findings/record.h"
#include "language/runtime/vm.h"
#include "rewrite/group_patch.h"
#include "rewrite/line_edits.h"
#include "rewrite/mutants.h"

#include <string.h>

enum { LONGEST_QUOTE = 60 };

typedef struct Run {
    AstlVm *vm;
    Macros macros;
    Map checked; /* see Locator */
    Mutants mutants;
} Run;

/* For each byte of the patch's file, whether a fix rests on it. */
static bool *used_bytes(AstlVm *vm, const AstlPatch *patch) {
    bool *is_used = map_get(&vm->rewrites->files, KEY(patch->file), 0);
    if (!is_used) {
        is_used = arena_alloc(vm, lasting_arena(vm), patch->original_length + 1);
        map_put(vm, &vm->rewrites->files, KEY(patch->file), 0, is_used);
    }
    return is_used;
}

void rewrites_close(AstlVm *vm) {
    record_close(vm);
    places_close(vm);
    map_free(vm, &vm->rewrites->files);
}

static bool is_utf8(const char *bytes, size_t length) {
    uint32_t code;
    for (size_t at = 0, step; at < length; at += step)
        if (!(step = utf8_decode(bytes + at, length - at, &code)))
            return false;
    return true;
}

static size_t count_non_ascii(const char *bytes, size_t length) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += (bytes[i] & 0x80) != 0;
    return count;
}

/* Rules are in UTF-8, and we cannot know which other encoding a file has. */
static bool mixes_encodings(const AstlPatch *patch) {
    return count_non_ascii(patch->text, strlen(patch->text)) >
               count_non_ascii(patch->original + patch->offset, patch->length) &&
           !is_utf8(patch->original, patch->original_length);
}

/* Returns NULL, or why there is no patch. */
static const char *try_patch(Run *run, const Rewrite *rewrite, Tree *replacement,
                             AstlPatch *patch) {
    AstlVm *vm = run->vm;
    const char *path = site_of(vm, rewrite->walk.node).file;
    const CodeFile *code = path ? code_file(quotes_of(vm), path) : NULL;
    if (!code || !code->text)
        return "the source file cannot be read";
    if (run->macros.by_name.count == 0)
        return "the code was preprocessed elsewhere, so its macros are not known";
    Buffer location = {0};
    add_location(vm, &location, rewrite->walk.node, false);
    Mutation mutation = {string_from_buffer(vm, &location), rewrite->rule->name};
    Locator locator = {.vm = vm, .macros = &run->macros, .file = code, .checked = &run->checked};
    vm->mutation = &mutation;
    bool is_made = make_whole_patch(&locator, rewrite, replacement, patch);
    vm->mutation = NULL;
    drop(vm, mutation.location);
    if (is_made && mixes_encodings(patch))
        return "the new text is not ASCII, and the file is not in UTF-8";
    return is_made ? NULL : locator.reason;
}

static bool is_quotable(const char *bytes, size_t length) {
    return length <= LONGEST_QUOTE && strcspn(bytes, "\r\n") >= length;
}

/* The patch is zeroed if there is none. */
static const char *message_for(AstlVm *vm, const String *id, const AstlPatch *patch) {
    const char *summary = summary_of(vm, id);
    if (summary)
        return summary;
    if (!patch->original || !is_quotable(patch->original + patch->offset, patch->length) ||
        !is_quotable(patch->text, strlen(patch->text)))
        return "this code can be rewritten";
    return formatted(vm, "'%.*s' can be rewritten as '%s'", (int)patch->length,
                     patch->original + patch->offset, patch->text);
}

/* Of matches that overlap, the first keeps its fix: the others may not match once it is made. */
static void report_match(AstlVm *vm, const RuleMatch *match) {
    AstlPatch offered = match->patch;
    const char *reason = match->reason;
    bool *is_used = reason ? NULL : used_bytes(vm, &offered) + offered.match_offset;
    if (!reason && memchr(is_used, true, offered.match_length))
        reason = "it overlaps another; apply that one first";
    if (!reason)
        split_into_line_edits(vm, &offered);
    const char *text = message_for(vm, match->rule, &offered);
    Place place = {match->node, false};
    bool is_shown = report_rewrite(vm, match->rule, place, text, reason ? NULL : &offered, reason);
    if (is_shown && !reason)
        memset(is_used, true, offered.match_length);
}

static void handle_match(Rewrite *rewrite, Tree *replacement) {
    Run *run = rewrite->data;
    AstlVm *vm = run->vm;
    RuleMatch match = {.node = rewrite->walk.node,
                       .rule = rewrite->rule->name ? rewrite->rule->name : symbol(vm, "rewrite")};
    if (!is_wanted(vm, match.rule, match.node))
        return;
    match.reason = try_patch(run, rewrite, replacement, &match.patch);
    if (match.reason)
        match.patch = (AstlPatch){0};
    if (vm->rewrites->mutant_directory)
        add_mutant(&run->mutants, &match);
    else
        report_match(vm, &match);
}

void run_rewrites(AstlVm *vm, Tree *root) {
    const RuleSet *rules = &vm->program.transformation;
    const char *directory = vm->rewrites->mutant_directory;
    if (!root->source || rules->pre.all.count + rules->post.all.count == 0)
        return;
    Run run = {.vm = vm, .macros = macros_of_source(source_of(vm, root))};
    if (directory)
        run.mutants = mutants_open(vm, directory, root);
    for_each_match(vm, rules, root, handle_match, &run, true);
    if (directory)
        vm->rewrites->counts = mutants_close(&run.mutants);
    map_free(vm, &run.macros.by_name);
    map_free(vm, &run.checked);
}

void astl_make_mutants(AstlVm *vm, const char *directory) {
    GUARD_VOID(vm);
    vm->rewrites->mutant_directory = arena_text(vm, lasting_arena(vm), directory);
}

AstlMutantCounts astl_mutant_counts(const AstlVm *vm) {
    return vm->rewrites->counts;
}
