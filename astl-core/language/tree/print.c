/* A print rule does not print. It returns a list of pieces, which a work list expands, so that
 * the depth of a tree costs no C stack. A piece is
 *   a string:   text;
 *   an integer: a new line, indented by that much more than the line on which the rule began;
 *   a list:     a variable's value and, if `$...` followed, the pieces between its elements. */
#include "language/tree/print.h"

#include "language/runtime/convert.h"
#include "language/runtime/limits.h"
#include "language/runtime/vm.h"
#include "language/tree/attribution.h"
#include "language/tree/walk.h"

typedef struct Task {
    List *items;
    List *separator; /* pieces, or NULL */
    size_t next;
    size_t margin;
    bool has_values;   /* not pieces */
    bool is_separated; /* the separator before the next item is out */
    Tree *node;        /* whose rule gave the pieces, or NULL */
} Task;

typedef struct Printer {
    AstlVm *vm;
    const RuleSet *set;
    Tree *root;
    Trees ancestry;
    VECTOR(Task) tasks;
    Buffer text;
    size_t indentation; /* of the current line */
    bool is_at_line_start;
} Printer;

/* No rule can spell this attribute's name by chance. */
static const char FIXED_TEXT[] = "\1text";

void print_as(AstlVm *vm, Tree *node, const char *text) {
    dict_put(vm, tree_attributes(vm, node), FIXED_TEXT, object_value(string_of(vm, text)));
}

static const Value *fixed_text(AstlVm *vm, const Tree *node) {
    return vm->mutation && node->attributes ? dict_find(node->attributes, symbol(vm, FIXED_TEXT))
                                            : NULL;
}

static bool is_in_force(const AstlVm *vm, const Rule *rule) {
    return vm->mutation || !rule->code.file->is_implied;
}

bool has_print_rules(const AstlVm *vm) {
    const Rules *rules = &vm->program.printing.pre.all;
    for (size_t i = 0; i < rules->count; i++)
        if (is_in_force(vm, rules->items[i]))
            return true;
    return false;
}

static const OperatorRules *operator_rules(const AstlVm *vm) {
    return vm->mutation ? &vm->program.c_operators : &vm->program.operators;
}

static const Priority *priority_of(const AstlVm *vm, const Tree *tree) {
    return tree->is_token ? NULL : map_get(&operator_rules(vm)->priorities, KEY(tree->name), 0);
}

/* Among equals, only the operand on the side that the operator groups to may go bare. */
static bool needs_parentheses(const AstlVm *vm, const Tree *parent, size_t position) {
    const Priority *outer = priority_of(vm, parent),
                   *inner = priority_of(vm, parent->children[position]);
    if (!outer || !inner || inner->level > outer->level)
        return false;
    if (inner->level < outer->level || outer->associativity == ASSOCIATES_NOT)
        return true;
    return position != (outer->associativity == ASSOCIATES_LEFT ? 0 : parent->arity - 1);
}

static bool lacks_parentheses(AstlVm *vm, Tree *root) {
    bool lacks = false;
    Walk walk;
    for (walk_start(&walk, vm, root); walk_next(&walk);)
        if (!lacks && !walk.is_leaving && walk.positions.count)
            lacks =
                needs_parentheses(vm, vector_last(&walk.ancestry), vector_last(&walk.positions));
    return lacks;
}

static Tree *with_parentheses(AstlVm *vm, Tree *root) {
    if (operator_rules(vm)->priorities.count == 0 || !lacks_parentheses(vm, root))
        return hold(root);
    Tree *clone = clone_tree(vm, root);
    Walk walk;
    for (walk_start(&walk, vm, clone); walk_next(&walk);) {
        Tree **children = walk.node->children;
        for (size_t i = 0; walk.is_leaving && i < walk.node->arity; i++)
            if (needs_parentheses(vm, walk.node, i))
                children[i] = tree_over(vm, operator_rules(vm)->parentheses, children[i]);
    }
    return clone;
}

static void new_line(Printer *printer, size_t indentation) {
    buffer_add_char(printer->vm, &printer->text, '\n');
    printer->indentation = indentation;
    printer->is_at_line_start = true;
}

/* Indentation waits for the line's first character, so that empty lines stay empty. */
static void write_bytes(Printer *printer, const char *bytes, size_t length) {
    if (length && printer->is_at_line_start) {
        for (size_t i = 0; i < printer->indentation / TAB_WIDTH; i++)
            buffer_add_char(printer->vm, &printer->text, '\t');
        buffer_add(printer->vm, &printer->text, "        ", printer->indentation % TAB_WIDTH);
        printer->is_at_line_start = false;
    }
    buffer_add(printer->vm, &printer->text, bytes, length);
    if (printer->text.count > MAX_STRING_BYTES)
        fail(printer->vm, "the printed text is longer than the limit of %d bytes",
             MAX_STRING_BYTES);
}

static void write_lines(Printer *printer, const String *text) {
    size_t start = 0;
    for (size_t i = 0; i < text->length; i++) {
        if (text->bytes[i] == '\n') {
            write_bytes(printer, text->bytes + start, i - start);
            new_line(printer, printer->indentation);
            start = i + 1;
        }
    }
    write_bytes(printer, text->bytes + start, text->length - start);
}

static List *pieces_of(Printer *printer, Tree *node) {
    AstlVm *vm = printer->vm;
    const Rules *rules = rules_for(&printer->set->pre, node);
    Value arguments[] = {object_value(node), object_value(printer->root)};
    for (size_t i = 0; i < rules->count; i++) {
        if (!is_in_force(vm, rules->items[i]))
            continue;
        Value pieces = run_code(vm, &rules->items[i]->code, NULL, arguments);
        if (pieces.type == TYPE_LIST)
            return pieces.list;
    }
    fail(vm, "no print rule matches the operator '%s' with arity %u", node->name->bytes,
         node->arity);
}

static void print_value(Printer *printer, Value value) {
    AstlVm *vm = printer->vm;
    const Value *fixed = value.type == TYPE_TREE ? fixed_text(vm, value.tree) : NULL;
    if (value.type != TYPE_TREE || fixed) {
        String *text = to_string(vm, fixed ? *fixed : value);
        write_lines(printer, text);
        drop(vm, text);
    } else if (value.tree->is_token) {
        write_bytes(printer, value.tree->name->bytes, value.tree->name->length);
    } else {
        if (printer->ancestry.count >= MAX_PRINT_DEPTH)
            fail(vm, "print rules are nested deeper than the limit of %d, at the operator '%s'",
                 MAX_PRINT_DEPTH, value.tree->name->bytes);
        Tree *node = hold(value.tree);
        List *pieces = pieces_of(printer, node);
        vector_push(vm, &printer->tasks,
                    (Task){.items = pieces, .margin = printer->indentation, .node = node});
        vector_push(vm, &printer->ancestry, node);
    }
}

static void print_piece(Printer *printer, Value piece, size_t margin) {
    if (piece.type == TYPE_INTEGER) {
        new_line(printer, margin + (size_t)piece.integer);
        return;
    }
    Value value = piece.type == TYPE_LIST ? piece.list->items[0] : piece;
    if (value.type != TYPE_LIST) {
        print_value(printer, value);
        return;
    }
    List *separator = piece.list->count > 1 ? hold(piece.list->items[1].list) : NULL;
    vector_push(printer->vm, &printer->tasks,
                (Task){.items = hold(value.list),
                       .separator = separator,
                       .margin = margin,
                       .has_values = true});
}

static void work(Printer *printer) {
    AstlVm *vm = printer->vm;
    Task *task = &vector_last(&printer->tasks);
    if (task->next >= task->items->count) {
        printer->ancestry.count -= task->node != NULL;
        drop(vm, task->items);
        drop(vm, task->separator);
        drop(vm, task->node);
        printer->tasks.count--;
    } else if (!task->has_values) {
        print_piece(printer, task->items->items[task->next++], task->margin);
    } else if (task->separator && task->next > 0 && !task->is_separated) {
        task->is_separated = true;
        Task between = {.items = hold(task->separator), .margin = task->margin};
        vector_push(vm, &printer->tasks, between);
    } else {
        task->is_separated = false;
        print_value(printer, task->items->items[task->next++]);
    }
}

String *print_tree(AstlVm *vm, const RuleSet *set, Tree *root) {
    Printer printer = {.vm = vm, .set = set, .root = with_parentheses(vm, root)};
    Trees *outer = vm->ancestry;
    vm->ancestry = &printer.ancestry;
    print_value(&printer, object_value(printer.root));
    while (printer.tasks.count)
        work(&printer);
    vm->ancestry = outer;
    drop(vm, printer.root);
    vector_free(vm, &printer.tasks);
    vector_free(vm, &printer.ancestry);
    return string_from_buffer(vm, &printer.text);
}

Value run_named_printing(AstlVm *vm, Arguments arguments) {
    return object_value(print_tree(vm, arguments.callee->data, tree_or_root(vm, arguments)));
}
