#include "language/tree/dump.h"

#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"
#include "language/tree/walk.h"

enum { LINE_WIDTH = 100, INDENT = 2, DEEPEST_INDENT = 60 };

static void add_quoted(AstlVm *vm, Buffer *to, const String *text) {
    buffer_add_char(vm, to, '"');
    for (size_t i = 0; i < text->length; i++) {
        unsigned char c = (unsigned char)text->bytes[i];
        if (c < ' ')
            buffer_format(vm, to, "\\%03o", c);
        else
            buffer_format(vm, to, "%s%c", c == '"' || c == '\\' ? "\\" : "", c);
    }
    buffer_add_char(vm, to, '"');
}

/* Stands for the statements that were cut from a block. */
static bool is_wildcard(const AstlVm *vm, const Tree *tree) {
    return !tree->is_token && tree->name == vm->names.empty;
}

/* Each level adds text, so the limit on length bounds the recursion too. */
static bool add_up_to(AstlVm *vm, Buffer *to, const Tree *tree, size_t limit) {
    if (to->count > limit)
        return false;
    if (is_wildcard(vm, tree)) {
        buffer_add_char(vm, to, '*');
        return true;
    }
    buffer_add_text(vm, to, tree->is_token ? "" : "(");
    add_quoted(vm, to, tree->name);
    for (size_t i = 0; i < tree->arity; i++) {
        buffer_add_char(vm, to, ' ');
        if (!add_up_to(vm, to, tree->children[i], limit))
            return false;
    }
    buffer_add_text(vm, to, tree->is_token ? "" : ")");
    return true;
}

bool add_tree_on_one_line(AstlVm *vm, Buffer *to, const Tree *tree, size_t width) {
    bool fits = add_up_to(vm, to, tree, to->count + width);
    buffer_add_text(vm, to, fits ? "" : "...");
    return fits;
}

typedef struct OpenNode {
    const Tree *tree;
    size_t next;
} OpenNode;

void dump_tree(AstlVm *vm, const Tree *root, FILE *to) {
    VECTOR(OpenNode) open = {0};
    Buffer line = {0};
    bool is_unit = has_name(root, "translation_unit");
    for (const Tree *tree = root; tree;) {
        int indent = (int)(open.count < DEEPEST_INDENT ? open.count : DEEPEST_INDENT) * INDENT;
        size_t width = indent < LINE_WIDTH / 2 ? (size_t)(LINE_WIDTH - indent) : LINE_WIDTH / 2;
        line.count = 0;
        if ((tree == root && is_unit) || !add_tree_on_one_line(vm, &line, tree, width)) {
            line.count = 0;
            buffer_add_char(vm, &line, '(');
            add_quoted(vm, &line, tree->name);
            vector_push(vm, &open, (OpenNode){tree, 0});
        }
        (void)fprintf(to, "%s%*s%s", tree == root ? "" : "\n", indent, "", line.items);
        for (tree = NULL; !tree && open.count;) {
            OpenNode *top = &vector_last(&open);
            if (top->next == top->tree->arity) {
                (void)fputc(')', to);
                open.count--;
                continue;
            }
            tree = top->tree->children[top->next++];
            if (is_unit && open.count == 1 && lies_in_system_header(vm, tree))
                tree = NULL;
        }
    }
    (void)fputc('\n', to);
    vector_free(vm, &open);
    vector_free(vm, &line);
}

static void cut_block(AstlVm *vm, Tree *block) {
    Tree *cut = tree_over(vm, block->name, tree_new(vm, vm->names.empty, 0));
    copy_tree(vm, block, cut);
    drop(vm, cut);
}

static void dump_excerpt(AstlVm *vm, const Tree *tree, TreeTest *test, const void *data, FILE *to) {
    Tree *copy = clone_tree(vm, tree);
    Walk walk;
    for (walk_start(&walk, vm, copy); walk_next(&walk);) {
        bool is_cut =
            !walk.is_leaving && has_name(walk.node, "compound_statement") && walk.node->arity;
        for (size_t i = 0; is_cut && i < walk.node->arity; i++)
            is_cut = !test(vm, walk.node->children[i], data);
        if (is_cut)
            cut_block(vm, walk.node);
    }
    dump_tree(vm, copy, to);
    drop(vm, copy);
}

size_t dump_trees_at(AstlVm *vm, Tree *root, TreeTest *test, const void *data, FILE *to) {
    size_t count = 0;
    Walk walk;
    for (walk_start(&walk, vm, root); walk_next(&walk);) {
        if (walk.is_leaving || !test(vm, walk.node, data))
            continue;
        Buffer title = {0};
        add_location(vm, &title, walk.node, false);
        for (size_t i = walk.ancestry.count; i-- > 0;)
            buffer_format(vm, &title, " in %s", walk.ancestry.items[i]->name->bytes);
        (void)fprintf(to, "// %s\n", title.items);
        vector_free(vm, &title);
        dump_excerpt(vm, walk.node, test, data, to);
        walk_skip(&walk);
        count++;
    }
    return count;
}

AstlStatus astl_dump_tree(AstlVm *vm, const AstlTree *root, FILE *to) {
    GUARD(vm, vm->base.status);
    dump_tree(vm, root, to);
    return ASTL_OK;
}
