/* The work of make_outline, shared by outline.cc, statements.cc and forks.cc. */
#ifndef PLUGIN_GRAPH_OUTLINER_H
#define PLUGIN_GRAPH_OUTLINER_H

#include "graph/outline.h"
#include "graph/steps.h"

class Outliner {
  public:
    Outliner(Unit &unit, TreeBuilder &trees, Statics &statics, tree function, FunctionSource given);
    Outline read(gimple_seq body);

  private:
    /* A statement that only computes a temporary. It waits, since it may turn out to be a part of
       a condition. */
    struct Waiting {
        gimple *statement;
        bool is_logic = false; /* `&&` or `||` */
        bool is_logic_operand = false;
        bool is_consumed = false;
    };

    struct OpenScope {
        Vector<Declared> declarations; /* still to come; the next is last */
        ItemId anchor;                 /* the next one goes after this item */
    };

    /* A comparison that a value is the same as, or the opposite of. */
    struct Condition {
        Comparison comparison;
        bool is_negated = false;
        int waiting = -1; /* the statement that computes its left side, if it is tested for zero */
    };

    /* outline.cc */
    void sequence(gimple_seq statements);
    void statement(gimple *statement);
    void bind(gbind *statement);
    Vector<Declared> declarations_of(gbind *statement);
    void try_finally(gtry *statement);
    void try_catch(gimple_seq body, gimple_seq handlers);
    void handler(gimple_seq body, ItemId after);
    void directive(gimple *statement);
    void label(glabel *statement);
    void jump(ggoto *statement);
    void declare_before(uint32_t position);
    void declare_new_locals();
    AstlTree *reach(Mark *mark);
    ItemId new_item(Item::Kind kind);
    void link(ItemId id);
    ItemId add(Item::Kind kind, const char *type = nullptr, AstlTree *node = nullptr);
    void add_anchor();
    void add_jump(ItemId target);
    void add_label(ItemId label, bool is_anchor = true);
    void add_branch(ItemId fork, Branch branch);
    void tag(gimple *statement, ItemId item);
    ItemId label_item(tree label);

    /* statements.cc */
    void wait(gimple *statement);
    void translate_waiting(size_t end, AstlTree *outer);
    void flush(AstlTree *outer = nullptr);
    void settle();
    AstlTree *begin(Role role, gimple *statement, uint32_t signature);
    Mark *tie_store(gimple *statement, tree target);
    void end_store(gimple *statement, Mark *mark, AstlTree *node, bool is_tagged);
    void store(gimple *statement);
    location_t call_location(gcall *statement) const;
    void call(gcall *statement);
    void call_result(gcall *statement, const AstlOperand &result, AstlTree *node);
    void assembly(gasm *statement);
    void return_statement(greturn *statement);

    /* forks.cc */
    int waiting_for(tree value) const;
    int earliest(int index) const;
    Condition see_through(Comparison comparison);
    bool look_behind(Condition &condition);
    void branch(Comparison comparison, location_t location, ItemId yes, ItemId no, gimple *origin);
    bool bypass_test(const Condition &condition, ItemId yes, ItemId no);
    void test(const Condition &condition, location_t location, ItemId yes, ItemId no,
              gimple *origin);
    void split(int index, location_t location, ItemId yes, ItemId no);
    void split_values(size_t end);
    void fork(gcond *statement);
    void switch_statement(gswitch *statement);

    Unit &unit;
    TreeBuilder &trees;
    FunctionSource source;
    Outline outline;
    Ties ties;
    Translator translator;
    std::unordered_map<tree, Declared> declared;
    Vector<OpenScope> open_scopes;
    hash_map<tree, ItemId> labels;
    Vector<ItemId> addressed_labels, computed_gotos;
    std::unordered_map<const Mark *, ItemId> last_piece;
    Vector<Waiting> waiting;
    size_t translated = 0; /* of those waiting */
    ItemId last = ENTRY_ITEM;
    uint32_t first_step = 0; /* that no item has yet */
    uint32_t scope = 0, guard = 0;
};

/* A call that rules do not see. */
bool is_silent(const gcall *call);

#endif
