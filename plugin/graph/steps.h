/* Translates one function's GIMPLE into AstlSteps, and names their operands by nodes of the tree.
 */
#ifndef PLUGIN_GRAPH_STEPS_H
#define PLUGIN_GRAPH_STEPS_H

#include "graph/statics.h"
#include "graph/ties.h"

/* `left code right` */
struct Comparison {
    tree_code code;
    tree left, right;
};

class Translator {
  public:
    Translator(Unit &unit, Statics &statics, Ties &ties, AstlFunction *function, AstlSiteId site)
        : unit(unit), statics(statics), ties(ties), function(function), function_site(site) {}

    /* Every method appends to these. */
    Vector<AstlStep> steps;
    /* The local variables that were met for the first time. */
    Vector<tree> new_locals;
    Definitions definitions;

    /* Says where the following steps come from. `own` is their statement's own, and `enclosing` one
       that it is a part of; either may be NULL. */
    void start(location_t at, AstlTree *own, AstlTree *enclosing = nullptr);

    AstlVariable *variable(tree declaration);
    AstlOperand operand(tree value);
    AstlOperand temporary(tree type, bool is_addressed = false);

    void assignment(gassign *statement);
    /* A call that no program wrote, or a hint. */
    void silent_call(gcall *call);
    void assembly(gasm *statement);
    void copy(tree target, const AstlOperand &value);
    /* The last step of a fork: it holds if the comparison does, or if `is_negated`, does not. */
    void test(Comparison comparison, bool is_negated);
    /* A step of one operand, such as ASTL_RETURN. */
    void use(AstlStepKind kind, tree value);
    /* C++ builds a result of class type where a hidden pointer says. Gives that pointer an object
       of the function's own, which `return_value` then returns as any other aggregate. */
    void set_up_result(tree result);
    void return_value(tree value);
    void read(tree value);
    void clobber(tree target);
    AstlStep lifetime(AstlStepKind kind, tree local, AstlTree *declaration);

    /* Trees for code that has none, made from its GIMPLE (made_up.cc). */
    AstlTree *make_up(tree value, int depth = 0);
    AstlTree *make_up(gimple *statement, int depth = 0);
    AstlTree *make_up(Comparison comparison);
    AstlTree *make_up(const char *op, const Vector<AstlTree *> &operands, tree type = nullptr);
    /* Notes the node whose value a temporary holds. */
    void name(tree temporary, AstlTree *node) {
        names.put(temporary, node);
    }

  private:
    AstlOperand place(tree reference);
    AstlOperand member(tree reference);
    AstlOperand element(tree reference);
    AstlOperand pointee(tree reference);
    AstlOperand displaced(AstlOperand base, const AstlOperand &bytes);
    AstlTree *written(tree reference);
    AstlTree *written_variable(tree variable);
    void add(AstlStepKind kind, tree type, const AstlOperand &target, const AstlOperand &left,
             const AstlOperand &right = {}, unsigned variant = 0);
    void compare(const AstlOperand &target, Comparison comparison);
    void operation(gassign *statement, const AstlOperand &target);
    AstlSiteId site();
    AstlTree *make_up_reference(tree reference, int depth);
    AstlTree *make_up_call(gcall *call, int depth);

    Unit &unit;
    Statics &statics;
    Ties &ties;
    AstlFunction *function;
    AstlSiteId function_site;
    hash_map<tree, AstlVariable *> locals;
    hash_map<tree, AstlTree *> names;
    AstlOperand built_result = {};
    location_t location = UNKNOWN_LOCATION;
    AstlTree *node = nullptr, *outer = nullptr;
};

/* Whether the statement's target is the compiler's own business. */
bool stores_to_temporary(tree target);

#endif
