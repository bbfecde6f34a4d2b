/* The translation unit: numbers for GCC's types, declarations and places, and the answers to what
   rules ask about them. */
#ifndef PLUGIN_UNIT_H
#define PLUGIN_UNIT_H

#include "gcc.h"
#include "source/sites.h"

/* Numbers trees from 1, and keeps them from GCC's collector. */
class TreeNumbers {
  public:
    /* The first tree given for a key is the one that is kept. */
    uint32_t number(tree key, tree value);
    tree operator[](uint32_t number) const {
        return values[number - 1];
    }
    void mark() const;

  private:
    hash_map<tree, uint32_t> numbers;
    Vector<tree> values, other_keys;
};

class Unit {
  public:
    explicit Unit(AstlVm *vm);

    AstlVm *const vm;
    AstlSource *const source;
    Sites sites;
    /* For a unit file, and under -fsyntax-only, where GCC mangles no name by itself. */
    bool needs_link_names = false;

    AstlTypeId type_id(tree type);
    AstlObjectId object_id(tree declaration);
    tree type(AstlTypeId id) const {
        return types[id];
    }
    tree object(AstlObjectId id) const {
        return objects[id];
    }

    /* `text` must be a literal, or last as long: the result is remembered by its address. */
    AstlString *word(const char *text);
    AstlString *numeral(uint64_t value);
    AstlString *spelling_of(tree type);
    AstlTree *node(const char *op, AstlTree *const *subtrees, size_t count, AstlOrigin origin);
    AstlTree *node(const char *op, std::initializer_list<AstlTree *> subtrees, AstlOrigin origin) {
        return node(op, subtrees.begin(), subtrees.size(), origin);
    }
    /* `("op" token)` */
    AstlTree *leaf(const char *op, const std::string &literal, AstlOrigin origin);
    AstlTree *leaf(const char *op, AstlString *literal, AstlString *text, AstlOrigin origin);
    AstlTree *identifier(tree declaration, AstlSiteId site);

    /* Keeps a text until the next question from the core. */
    const char *lend(std::string text);
    const char *const *lend(const Vector<const char *> &texts);
    void take_back() {
        lent.clear();
    }

    /* For PLUGIN_GGC_MARKING. */
    void mark() const;

  private:
    TreeNumbers types, objects;
    hash_map<nofree_ptr_hash<const char>, AstlString *> words;
    Vector<AstlString *> names, spellings; /* by object; by type */
    AstlString *numerals[256] = {};
    Deque<std::string> lent;
    Vector<const char *> lent_list;
};

bool is_cplusplus();

/* As written in the source; NULL if it has none. */
const char *name_of(const_tree declaration);

/* Without template arguments, and without a library's reserved inline namespaces. */
std::string qualified_name(tree declaration);

/* For a local of a copy that GCC has made of a constructor or destructor, the original's. */
tree as_written(tree declaration);

/* Whether the compiler made the variable up. */
bool is_temporary(const_tree variable);

/* As a cast would write it. */
std::string type_spelling(tree type);

/* In bytes; -1 if it is not a constant. */
int64_t size_of(const_tree type);

std::string decimal(const widest_int &value);

/* The methods of AstlSourceMethods that types.cc and objects.cc define. */
void describe_type(void *data, AstlTypeId id, AstlTypeInfo *info);
bool describe_member(void *data, AstlTypeId id, size_t index, AstlMemberInfo *info);
void describe_object(void *data, AstlObjectId id, AstlObjectInfo *info);
bool describe_attribute(void *data, AstlObjectId id, size_t index, AstlAttributeInfo *info);

#endif
