#include "tree/dump.h"

#include "runtime/vm.h"
#include "tree/source_text.h"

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

/* Each level adds text, so the limit on length bounds the recursion too. */
static bool add_up_to(AstlVm *vm, Buffer *to, const Tree *tree, size_t limit) {
    if (to->count > limit)
        return false;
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

static void dump_tree(AstlVm *vm, const Tree *root, FILE *to) {
    VECTOR(OpenNode) open = {0};
    Buffer line = {0};
    for (const Tree *tree = root; tree;) {
        int indent = (int)(open.count < DEEPEST_INDENT ? open.count : DEEPEST_INDENT) * INDENT;
        size_t width = indent < LINE_WIDTH / 2 ? (size_t)(LINE_WIDTH - indent) : LINE_WIDTH / 2;
        line.count = 0;
        if (tree == root || !add_tree_on_one_line(vm, &line, tree, width)) {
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
            if (open.count == 1 && site_of(vm, tree).in_system_header)
                tree = NULL;
        }
    }
    (void)fputc('\n', to);
    vector_free(vm, &open);
    vector_free(vm, &line);
}

AstlStatus astl_dump_tree(AstlVm *vm, const AstlTree *root, FILE *to) {
    GUARD(vm, vm->status);
    dump_tree(vm, root, to);
    return ASTL_OK;
}
