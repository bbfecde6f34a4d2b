#include "cli/project/definitions.h"

#include "language/runtime/vm.h"

/* Loading drops the parse trees, so the files are parsed again. */
Definitions read_definitions(Job *job, const AstlVm *rules) {
    Definitions all = {0};
    for (size_t i = 0; i < rules->program.files.count; i++) {
        const RuleFile *file = rules->program.files.items[i];
        for (const Syntax *syntax = parse_rule_file(job->vm, file, lasting_arena(job->vm)); syntax;
             syntax = syntax->next)
            vector_push(job->vm, &all, (Definition){file, syntax});
    }
    return all;
}

/* A user's machine hides a shipped one, but not from shipped files. */
static const Definition *base_of(const Definitions *all, Definition machine) {
    const Definition *base = NULL;
    for (size_t i = 0; machine.syntax->third && i < all->count; i++) {
        const Definition *other = &all->items[i];
        if (other->syntax->kind == SYNTAX_MACHINE &&
            other->syntax->name == machine.syntax->third->name &&
            (other->file->is_shipped ? !base : !machine.file->is_shipped))
            base = other;
    }
    return base;
}

void add_members(Job *job, const Definitions *all, Definition machine, Definitions *members) {
    const Definition *base = base_of(all, machine);
    if (base)
        add_members(job, all, *base, members);
    for (const Syntax *member = machine.syntax->second; member; member = member->next)
        vector_push(job->vm, members, (Definition){machine.file, member});
}

const char *called_name(const Syntax *syntax) {
    return syntax->kind == SYNTAX_CALL && syntax->first->kind == SYNTAX_NAME
               ? syntax->first->name->bytes
               : "";
}

const char *literal_text(const Syntax *syntax) {
    return syntax && syntax->kind == SYNTAX_CONSTANT && syntax->value.type == TYPE_STRING
               ? syntax->value.string->bytes
               : NULL;
}

void visit_calls(const Syntax *syntax, CallVisitor *visit, void *data) {
    if (syntax->kind == SYNTAX_CALL)
        visit(syntax, data);
    const Syntax *lists[] = {syntax->first, syntax->second, syntax->third};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const Syntax *part = lists[i]; part; part = part->next)
            visit_calls(part, visit, data);
}
