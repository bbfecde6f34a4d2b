/* The bytes of a unit file. One function both writes and reads each thing, so the two directions
 * cannot drift apart: it takes the value to write, and returns that, or the value that it read.
 *
 * A text, tree or id is defined where it is first mentioned, and known by its number from then on.
 * Any change in what is transferred needs a new UNIT_FORMAT. */
#ifndef ASTL_FLOW_UNIT_ARCHIVE_H
#define ASTL_FLOW_UNIT_ARCHIVE_H

#include "base/map.h"
#include "language/runtime/tree.h"

/* Format 2 added the target, and `is_number` of operands and variables. */
enum { UNIT_FORMAT = 2 };

enum { LARGEST_SCALAR = 16 };

typedef enum Kind { TEXTS, TREES, SITES, TYPES, OBJECTS, VARIABLES, KINDS } Kind;

/* The things of one kind, numbered from 1: pointers or the host's ids. */
typedef struct Numbering {
    VECTOR(uint64_t) things;
    Map numbers; /* while writing */
} Numbering;

typedef struct Archive {
    AstlVm *vm;
    AstlSource *source;
    const char *path;
    long format;
    bool is_reading;
    bool omits_trees; /* and the host's ids */
    Buffer written;
    const unsigned char *at, *end; /* what is left to read */
    const char *base; /* of relative file names, if that is not the current directory */
    Numbering known[KINDS];
} Archive;

/* For what passed the checksum and is unsound nevertheless. */
_Noreturn void archive_fail(const Archive *archive);
void archive_free(Archive *archive);

uint64_t transfer_number(Archive *archive, uint64_t number);
int64_t transfer_signed(Archive *archive, int64_t number);
/* A number below `limit`. */
size_t transfer_index(Archive *archive, size_t index, size_t limit);
/* Of things that take at least a byte each. */
size_t transfer_count(Archive *archive, size_t count);
bool transfer_flag(Archive *archive, bool flag);

/* These take NULL or 0 too. What is read lives as long as the VM. */
String *transfer_string(Archive *archive, String *interned);
const char *transfer_text(Archive *archive, const char *text);
uint32_t transfer_id(Archive *archive, Kind kind, uint32_t id);
Tree *transfer_tree(Archive *archive, Tree *tree);

/* Gives `thing` the next number of its kind. */
void introduce(Archive *archive, Kind kind, uint64_t thing);
/* A thing that was introduced, or 0. */
uint64_t transfer_known(Archive *archive, Kind kind, uint64_t thing);

/* Returns `items`, or when reading, zeroed room for them that lives as long as the VM. */
void *transferred_array(Archive *archive, const void *items, size_t count, size_t size);

/* graph.c: variables and functions. */
void transfer_graph(Archive *archive);

/* One function, whose statics have been introduced. `function` is NULL when reading. */
AstlFunction *transfer_lone_function(Archive *archive, AstlFunction *function);

/* stored_source.c: the host's answers about every id mentioned so far, so it comes last. */
void transfer_answers(Archive *archive);
/* For format 1, once the answers are read: the target shows in the sizes of the unit's types. */
void infer_target(Archive *archive);
/* A source that answers with what transfer_answers reads. */
AstlSource *stored_source(AstlVm *vm);

#endif
