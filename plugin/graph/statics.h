/* The variables that outlive a function: statics, functions and string literals. */
#ifndef PLUGIN_GRAPH_STATICS_H
#define PLUGIN_GRAPH_STATICS_H

#include "generic/builder.h"

/* All but the storage. */
AstlVariableInfo describe_variable(Unit &unit, tree variable);

/* In bytes, as operands want it: 0 if it is not known or too large. */
uint32_t operand_size(const_tree type);

/* See AstlOperand.is_number. A `long` may hold a pointer on every target, as in Linux. */
bool is_number_type(const_tree type);

/* An offset in bytes or elements. GCC keeps a negative one as a large number of the target's size.
 */
int64_t signed_offset(const_tree constant);

/* An integer or pointer constant of up to 64 bits; else ASTL_NOTHING. */
AstlOperand constant_operand(tree constant);

class Statics {
  public:
    Statics(Unit &unit, TreeBuilder &trees) : unit(unit), trees(trees) {}

    /* For a static variable, a function or a STRING_CST. */
    AstlVariable *variable(tree declaration);

  private:
    AstlVariable *find_or_make(tree declaration);
    void initialise(AstlVariable *variable, int64_t offset, tree type, tree value);
    void initialise_parts(AstlVariable *variable, int64_t offset, tree list);
    AstlOperand constant_address(tree value);

    Unit &unit;
    TreeBuilder &trees;
    std::unordered_map<AstlObjectId, AstlVariable *> variables;
    Vector<std::pair<AstlVariable *, tree>> uninitialised;
};

#endif
