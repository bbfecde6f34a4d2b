/* Values, and the counted objects behind them.
 *
 * Convention: arguments are borrowed and results are owned, unless a function says that it takes
 * an argument or lends its result. An error unwinds without releasing anything: no rule runs
 * after one, and the allocator frees what is left. */
#ifndef ASTL_RUNTIME_VALUE_H
#define ASTL_RUNTIME_VALUE_H

#include "astl.h"

typedef enum Type {
    TYPE_NULL,
    TYPE_BOOLEAN,
    TYPE_INTEGER,
    /* Objects from here on. */
    TYPE_BIG_INTEGER, /* never holds what fits TYPE_INTEGER */
    TYPE_STRING,
    TYPE_ISTREAM,
    TYPE_OSTREAM,
    /* Containers from here on: they refer to other objects, and may form cycles. */
    TYPE_MATCH,
    TYPE_LIST,
    TYPE_DICT,
    TYPE_FUNCTION,
    TYPE_TREE,
    TYPE_FLOW_NODE,
    TYPE_CELL,     /* a variable that a closure captured; rules never see one */
    TYPE_INSTANCE, /* a state machine's variables; likewise */
} Type;

typedef struct Object {
    uint32_t references;
    union {
        uint32_t slot; /* of a container, in Heap.containers */
        uint32_t hash; /* of an interned string */
    };
    uint8_t type;
    bool is_pinned;
    bool is_interned;
} Object;

typedef struct BigInteger BigInteger;
typedef struct AstlString String;
typedef struct Stream Stream;
typedef struct Match Match;
typedef struct List List;
typedef struct Dict Dict;
typedef struct Function Function;
typedef struct AstlTree Tree;
typedef struct AstlFlowNode FlowNode;
typedef struct Cell Cell;
typedef struct Instance Instance;

typedef struct Value {
    Type type;
    union {
        int64_t integer; /* also a Boolean, as 0 or 1 */
        Object *object;
        BigInteger *big;
        String *string;
        Stream *stream;
        Match *match;
        List *list;
        Dict *dict;
        Function *function;
        Tree *tree;
        FlowNode *node;
        Cell *cell;
    };
} Value;

#define NULL_VALUE ((Value){.type = TYPE_NULL})

static inline Value boolean_value(bool flag) {
    return (Value){.type = TYPE_BOOLEAN, .integer = flag};
}

static inline Value integer_value(int64_t integer) {
    return (Value){.type = TYPE_INTEGER, .integer = integer};
}

/* Wraps any object, or NULL, without touching its count. */
static inline Value object_value(const void *object) {
    return object ? (Value){.type = ((const Object *)object)->type, .object = (Object *)object}
                  : NULL_VALUE;
}

static inline bool is_object(Value value) {
    return value.type >= TYPE_BIG_INTEGER;
}

static inline bool is_integer(Value value) {
    return value.type == TYPE_INTEGER || value.type == TYPE_BIG_INTEGER;
}

void object_destroy(AstlVm *vm, Object *object);

/* These two take any object, or NULL. */
static inline void *hold(const void *object) {
    if (object)
        ((Object *)object)->references++;
    return (void *)object;
}

static inline void drop(AstlVm *vm, void *object) {
    if (object && --((Object *)object)->references == 0)
        object_destroy(vm, object);
}

static inline Value retain(Value value) {
    if (is_object(value))
        value.object->references++;
    return (Value){.type = value.type, .integer = value.integer};
}

static inline void release(AstlVm *vm, Value value) {
    if (is_object(value) && --value.object->references == 0)
        object_destroy(vm, value.object);
}

/* Takes `value`. It goes member by member: a processor stalls when it loads as one piece what it
   has just stored as two. */
static inline void assign(AstlVm *vm, Value *place, Value value) {
    Value old = {.type = place->type, .integer = place->integer};
    place->type = value.type;
    place->integer = value.integer;
    release(vm, old);
}

/* As type() gives it. */
const char *type_name(Value value);
/* With its article, for messages: "a list". */
const char *type_phrase(Type type);

#endif
