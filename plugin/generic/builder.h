/* Turns GENERIC into the tree that rules see. docs/tree.md describes the result.
 *
 * GCC has folded each expression by the time that a plugin sees it, but left its caret on the
 * operator that was written. That operator says which folding to undo. It is only ever a choice
 * between forms that mean the same, so a misread source cannot make a tree wrong.
 *
 * Nothing here changes a GCC tree. Operands are converted in the order in which GCC
 * evaluates them, so that marks come in the order of GIMPLE's statements. */
#ifndef PLUGIN_GENERIC_BUILDER_H
#define PLUGIN_GENERIC_BUILDER_H

#include "generic/conversions.h"
#include "generic/marks.h"
#include "generic/postponed.h"
#include "unit.h"
#include "versions/loops.h"

bool is_in_system_header(const_tree declaration);

/* C's spelling of a unary or binary operation, or NULL. */
const char *operator_name(tree_code code);

class TreeBuilder {
  public:
    TreeBuilder(Unit &unit, bool needs_all) : unit(unit), needs_all(needs_all) {}

    /* Takes any declaration, and keeps those outside functions. */
    void add_declaration(tree declaration);
    void add_function(tree function, bool keeps_marks);
    AstlTree *finish();

    /* Hands over a function's marks. A function whose body was not converted gets a definition
       with an empty body, outside the unit's tree. */
    FunctionSource take_function(tree function);

    /* Whether the function is named other than to call it. */
    bool is_addressed(tree function) {
        return addressed.count(unit.object_id(function)) > 0;
    }

    /* A declaration without an initialiser. */
    AstlTree *bare_declaration(tree declaration, AstlSiteId parent);

  private:
    struct Statement {
        AstlTree *node;
        location_t location;
    };
    using Statements = Vector<Statement>;

    /* A node in the making. */
    struct Frame {
        tree e;
        AstlOrigin origin;
        Use operand; /* for its operands */
    };

    /* How a truth value is wanted. */
    struct Truth {
        location_t fork = UNKNOWN_LOCATION; /* that GCC gives its test */
        bool is_tested = false;
        bool is_negated = false;
        bool is_condition = true; /* anything but zero is as good as 1 */
    };

    /* builder.cc */
    AstlTree *function(tree function);
    void add_functions_used_by(tree code);
    AstlTree *definition(tree function, AstlSiteId site, AstlTree *body);
    AstlTree *declaration(tree declaration, AstlSiteId parent, tree initialiser);
    AstlTree *local_declaration(tree declaration, AstlSiteId parent, tree later = NULL_TREE);
    Mark *mark(Role role, location_t location, uint32_t signature, AstlTree *node);

    /* statements.cc */
    void statement(tree e, AstlSiteId parent, Statements &out);
    void statement_list(tree list, AstlSiteId parent, Statements &out);
    AstlTree *single_statement(tree e, AstlSiteId parent);
    void block(tree bind, AstlSiteId parent, Statements &out);
    AstlTree *compound(const Statements &statements, AstlSiteId site, size_t first_declaration);
    AstlTree *body(tree e, AstlSiteId parent, Written start);
    AstlTree *empty(AstlSiteId parent);
    Frame keyword_frame(tree e, AstlSiteId parent, const char *keyword);
    AstlTree *test(tree e, const Use &use, location_t fork);
    AstlTree *if_statement(tree e, AstlSiteId parent);
    AstlTree *loop_body(tree loop, tree &condition, tree inner, const Frame &frame,
                        const char *keyword);
    AstlTree *jump(tree e, AstlSiteId parent, const char *keyword);
    AstlTree *while_statement(tree e, AstlSiteId parent);
    AstlTree *do_statement(tree e, AstlSiteId parent);
    AstlTree *for_statement(tree e, AstlSiteId parent, Statements &before);
    AstlTree *for_initialiser(tree e, const Frame &frame, Statements &before);
    AstlTree *switch_statement(tree e, AstlSiteId parent);
    AstlTree *case_label(tree e, AstlSiteId parent);
    AstlTree *label(tree e, AstlSiteId parent);
    AstlTree *goto_statement(tree e, AstlSiteId parent);
    AstlTree *return_statement(tree e, AstlSiteId parent);
    AstlTree *expression_statement(tree e, AstlSiteId parent);

    /* expressions.cc */
    AstlTree *expression(tree e, const Use &use);
    AstlTree *saved(tree e, tree value, const Use &use);
    AstlTree *sequence(tree e, const Use &use);
    AstlTree *shown_expression(tree e, const Use &use);
    AstlTree *operation(tree e, const Use &use);
    Frame frame(tree e, const Use &use);
    Frame frame(tree e, const Use &use, location_t location);
    AstlTree *finish(const Frame &frame, const char *op, std::initializer_list<AstlTree *> operands,
                     Role role = Role::VALUE);
    AstlTree *name(tree declaration, const Use &use);
    AstlTree *cast(tree e, tree operand, const Use &use);
    AstlTree *callee(const Frame &call);
    AstlTree *call(tree e, const Use &use, const Truth *hinted = nullptr);
    AstlTree *conditional(tree e, const Use &use);
    AstlTree *initialiser_list(tree e, const Use &use);
    AstlTree *compound_literal(tree e, const Use &use);
    AstlTree *statement_expression(tree e, const Use &use);
    AstlTree *other(tree e, const Use &use);

    /* classes.cc */
    void add_effects(tree e, const Use &use, Vector<AstlTree *> &effects);
    AstlTree *effects_node(const char *op, tree e, tree effects, const Use &use);
    AstlTree *tested_effects(const char *op, tree e, const Use &use, location_t location);

    /* arithmetic.cc */
    struct Binary;
    Binary read_binary(tree e, const Operator &written, const Use &operand);
    AstlTree *right_operand(const Binary &binary);
    AstlTree *binary(tree e, const Use &use);
    AstlTree *unary(tree e, const Use &use);
    AstlTree *assignment(tree e, const Use &use);
    AstlTree *compound_assignment(const Frame &frame, const Operator &written);
    AstlTree *store(const Frame &frame, const char *op, AstlTree *target, AstlTree *value);

    /* pointers.cc */
    struct Offset;
    Offset read_offset(tree sum, bool may_subtract);
    AstlTree *offset_base(const Offset &offset, const Use &use);
    AstlTree *scaled(tree bytes, int64_t size, bool is_negated, const Use &use);
    AstlTree *pointer_sum(tree e, const Use &use);
    AstlTree *pointer_step(const Frame &frame, tree sum, const Operator &written);
    AstlTree *pointer_difference(tree e, const Use &use);
    AstlTree *element(const Frame &frame, tree sum);
    AstlTree *dereference(tree e, const Use &use);
    AstlTree *member(tree e, const Use &use);
    AstlTree *address(tree e, const Use &use);

    /* conditions.cc */
    tree with_own_place(tree e, const Use &use);
    AstlTree *truth(tree e, const Use &use, Truth wanted);
    AstlTree *shown_truth(tree e, const Use &use, Truth wanted);
    AstlTree *negation(tree e, const Use &use, Truth wanted, bool is_double);
    AstlTree *logic(tree e, const Use &use, Truth wanted);
    AstlTree *comparison(tree e, const Use &use, Truth wanted);
    AstlTree *zero_test(tree e, const Use &use, Truth wanted, bool holds_for_zero);

    Unit &unit;
    bool needs_all; /* unused functions and declarations without a value, too */
    Postponed postponed;
    LoweredLoops lowered_loops;
    Vector<AstlTree *> items; /* NULL for a postponed function */
    std::unordered_map<AstlObjectId, FunctionSource> functions;
    std::unordered_set<AstlObjectId> initialised, addressed;
    FunctionSource *current = nullptr;
    bool keeps_marks = false;
    std::unordered_set<tree> seen_saves;
    std::unordered_map<tree, tree> saved_in; /* see `sequence` */
    bool is_repeating = false;
};

/* Whether `right` was written before the operator of `e`, and `left` after it. */
bool is_reversed(tree e, tree left, tree right);

#endif
