#include "flow/unit/archive.h"

#include "language/runtime/vm.h"

#include <string.h>

void archive_fail(const Archive *archive) {
    if (!archive->is_reading)
        fail(archive->vm, "cannot write '%s': the host's unit is unsound", archive->path);
    fail(archive->vm, "the unit file '%s' is damaged", archive->path);
}

void archive_free(Archive *archive) {
    vector_free(archive->vm, &archive->written);
    for (size_t kind = 0; kind < KINDS; kind++) {
        vector_free(archive->vm, &archive->known[kind].things);
        map_free(archive->vm, &archive->known[kind].numbers);
    }
}

/* Seven bits a byte, the lowest first; the top bit says that more follow. */
uint64_t transfer_number(Archive *archive, uint64_t number) {
    if (!archive->is_reading) {
        uint64_t rest = number;
        for (; rest > 0x7F; rest >>= 7)
            vector_push(archive->vm, &archive->written, (char)(rest | 0x80));
        vector_push(archive->vm, &archive->written, (char)rest);
        return number;
    }
    number = 0;
    for (unsigned shift = 0; shift < 64 && archive->at < archive->end; shift += 7) {
        number |= (uint64_t)(*archive->at & 0x7F) << shift;
        if (!(*archive->at++ & 0x80))
            return number;
    }
    archive_fail(archive);
}

/* The sign goes into the lowest bit, which keeps small negative numbers short. */
int64_t transfer_signed(Archive *archive, int64_t number) {
    uint64_t folded = transfer_number(archive, ((uint64_t)number << 1) ^ -(uint64_t)(number < 0));
    return (int64_t)((folded >> 1) ^ -(folded & 1));
}

size_t transfer_index(Archive *archive, size_t index, size_t limit) {
    uint64_t number = transfer_number(archive, index);
    if (number >= limit)
        archive_fail(archive);
    return (size_t)number;
}

size_t transfer_count(Archive *archive, size_t count) {
    return transfer_index(archive, count,
                          archive->is_reading ? (size_t)(archive->end - archive->at) : SIZE_MAX);
}

bool transfer_flag(Archive *archive, bool flag) {
    return transfer_index(archive, flag, 2);
}

void *transferred_array(Archive *archive, const void *items, size_t count, size_t size) {
    AstlVm *vm = archive->vm;
    return archive->is_reading && count ? arena_alloc(vm, lasting_arena(vm), count * size)
                                        : (void *)items;
}

void introduce(Archive *archive, Kind kind, uint64_t thing) {
    Numbering *known = &archive->known[kind];
    vector_push(archive->vm, &known->things, thing);
    if (!archive->is_reading)
        map_put(archive->vm, &known->numbers, thing, 0, key_pointer(known->things.count));
}

/* 0 for none, and one past the last for a thing that is yet to be introduced. */
static size_t number_of(const Archive *archive, Kind kind, uint64_t thing) {
    const Numbering *known = &archive->known[kind];
    size_t number = KEY(map_get(&known->numbers, thing, 0));
    return number || !thing ? number : known->things.count + 1;
}

static uint64_t thing_at(const Archive *archive, Kind kind, size_t number) {
    return number ? archive->known[kind].things.items[number - 1] : 0;
}

uint64_t transfer_known(Archive *archive, Kind kind, uint64_t thing) {
    size_t limit = archive->known[kind].things.count + 1;
    return thing_at(archive, kind, transfer_index(archive, number_of(archive, kind, thing), limit));
}

/* Most mentions of a tree or id are of the newest ones, so they count back from the next. Returns
   whether the thing is new; else it is left in `thing`. */
static bool mention(Archive *archive, Kind kind, uint64_t *thing) {
    size_t next = archive->known[kind].things.count + 1, number = number_of(archive, kind, *thing);
    size_t back = transfer_index(archive, number ? next + 1 - number : 0, next + 1);
    if (back != 1)
        *thing = thing_at(archive, kind, back ? next + 1 - back : 0);
    return back == 1;
}

uint32_t transfer_id(Archive *archive, Kind kind, uint32_t id) {
    if (archive->omits_trees)
        return id;
    uint64_t thing = id;
    if (mention(archive, kind, &thing)) {
        if (archive->is_reading)
            thing = archive->known[kind].things.count + 1;
        introduce(archive, kind, thing);
    }
    return (uint32_t)thing;
}

String *transfer_string(Archive *archive, String *interned) {
    AstlVm *vm = archive->vm;
    uint64_t thing = KEY(interned);
    if (!mention(archive, TEXTS, &thing))
        return key_pointer(thing);
    size_t length = transfer_count(archive, interned ? interned->length : 0);
    if (!archive->is_reading && interned) {
        buffer_add(vm, &archive->written, interned->bytes, length);
    } else {
        if (length > (size_t)(archive->end - archive->at))
            archive_fail(archive);
        interned = pin(vm, intern(vm, (const char *)archive->at, length));
        archive->at += length;
    }
    introduce(archive, TEXTS, KEY(interned));
    return interned;
}

const char *transfer_text(Archive *archive, const char *text) {
    const String *string = transfer_string(archive, text ? symbol(archive->vm, text) : NULL);
    return string ? string->bytes : NULL;
}

/* ---- Trees. The nodes that are new come first, each behind its subtrees. --------------------- */

static Tree *transfer_old_tree(Archive *archive, const Tree *tree) {
    uint64_t thing = KEY(tree);
    if (mention(archive, TREES, &thing))
        archive_fail(archive);
    return key_pointer(thing);
}

static void transfer_node(Archive *archive, Tree *node) {
    AstlVm *vm = archive->vm;
    Tree shape = node ? *node : (Tree){0};
    shape.name = transfer_string(archive, shape.name);
    String *text = transfer_string(archive, shape.is_token ? shape.text : NULL);
    shape.origin.site = transfer_id(archive, SITES, shape.origin.site);
    shape.origin.type = transfer_id(archive, TYPES, shape.origin.type);
    shape.origin.object = transfer_id(archive, OBJECTS, shape.origin.object);
    size_t arity = text ? 0 : transfer_count(archive, shape.arity);
    if (!shape.name)
        archive_fail(archive);
    if (!node)
        node =
            source_adopt(archive->source,
                         text ? token_new(vm, shape.name, text) : tree_new(vm, shape.name, arity),
                         &shape.origin);
    for (size_t i = 0; i < arity; i++) {
        Tree *child = transfer_old_tree(archive, node->children[i]);
        if (!child)
            archive_fail(archive);
        if (archive->is_reading)
            node->children[i] = hold(child);
    }
    introduce(archive, TREES, KEY(node));
}

static bool is_new_tree(const Archive *archive, const Tree *tree) {
    return number_of(archive, TREES, KEY(tree)) > archive->known[TREES].things.count;
}

static void write_new_nodes(Archive *archive, Tree *root) {
    typedef struct Open {
        Tree *node;
        size_t next;
    } Open;
    VECTOR(Open) open = {0};
    if (is_new_tree(archive, root))
        vector_push(archive->vm, &open, (Open){root, 0});
    while (open.count) {
        Open *top = &vector_last(&open);
        if (top->next == top->node->arity) {
            transfer_flag(archive, true);
            transfer_node(archive, vector_pop(&open).node);
            continue;
        }
        Tree *child = top->node->children[top->next++];
        if (is_new_tree(archive, child))
            vector_push(archive->vm, &open, (Open){child, 0});
    }
    vector_free(archive->vm, &open);
}

Tree *transfer_tree(Archive *archive, Tree *tree) {
    if (archive->omits_trees)
        return tree;
    if (!archive->is_reading)
        write_new_nodes(archive, tree);
    while (transfer_flag(archive, false))
        transfer_node(archive, NULL);
    return transfer_old_tree(archive, tree);
}
