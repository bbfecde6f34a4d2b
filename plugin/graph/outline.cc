/* The structure of the outline: sequences, scopes, cleanups, labels and declarations. */
#include "generic/stack.h"
#include "graph/outliner.h"

Outline make_outline(Unit &unit, TreeBuilder &trees, Statics &statics, function *code) {
    Outliner outliner(unit, trees, statics, code->decl, trees.take_function(code->decl));
    return outliner.read(gimple_body(code->decl));
}

Outliner::Outliner(Unit &unit, TreeBuilder &trees, Statics &statics, tree function,
                   FunctionSource given)
    : unit(unit), trees(trees),
      source(std::move(given)), outline{astl_function(unit.source, statics.variable(function),
                                                      source.definition)},
      ties(std::move(source.marks)),
      translator(unit, statics, ties, outline.function, source.site) {
    for (tree parameter = DECL_ARGUMENTS(function); parameter; parameter = DECL_CHAIN(parameter))
        translator.variable(parameter);
    translator.set_up_result(DECL_RESULT(function));
    for (const Declared &declaration : source.declarations)
        declared.emplace(declaration.variable, declaration);
    for (Item::Kind kind : {Item::SILENT, Item::END, Item::END})
        outline.items[new_item(kind)].is_in_cfg = true;
}

Outline Outliner::read(gimple_seq body) {
    sequence(body);
    add_jump(EXIT_ITEM);
    for (ItemId jump : computed_gotos)
        for (ItemId target : addressed_labels)
            add_branch(jump, {target});
    outline.steps = std::move(translator.steps);
    return std::move(outline);
}

/* ---- Items ---------------------------------------------------------------------------------- */

ItemId Outliner::new_item(Item::Kind kind) {
    outline.items.emplace_back().kind = kind;
    return outline.items.size() - 1;
}

/* Puts an item after the last, with the steps that have been made since. */
void Outliner::link(ItemId id) {
    declare_new_locals();
    Item &item = outline.items[id];
    item.scope = scope;
    item.guard = guard;
    item.steps = {first_step, static_cast<uint32_t>(translator.steps.size()) - first_step};
    first_step = translator.steps.size();
    if (outline.items[last].kind != Item::JUMP)
        outline.items[last].next = id;
    last = id;
}

ItemId Outliner::add(Item::Kind kind, const char *type, AstlTree *node) {
    ItemId id = new_item(kind);
    link(id);
    outline.items[id].type = type;
    outline.items[id].node = node;
    if (node && !open_scopes.empty())
        open_scopes.back().anchor = id;
    return id;
}

void Outliner::add_anchor() {
    flush();
    ItemId id = add(Item::SILENT);
    if (!open_scopes.empty())
        open_scopes.back().anchor = id;
}

void Outliner::add_jump(ItemId target) {
    flush();
    outline.items[add(Item::JUMP)].next = target;
}

void Outliner::add_label(ItemId label, bool is_anchor) {
    if (first_step != translator.steps.size())
        add(Item::SILENT);
    link(label);
    if (is_anchor && !open_scopes.empty())
        open_scopes.back().anchor = label;
}

/* A fork's branches must be added one after another. */
void Outliner::add_branch(ItemId fork, Branch branch) {
    Span &parts = outline.items[fork].parts;
    if (parts.count++ == 0)
        parts.first = outline.branches.size();
    outline.branches.push_back(branch);
}

void Outliner::tag(gimple *statement, ItemId item) {
    gimple_set_uid(statement, item);
    outline.items[item].is_tagged = true;
}

ItemId Outliner::label_item(tree label) {
    if (const ItemId *known = labels.get(label))
        return *known;
    ItemId item = new_item(Item::LABEL);
    labels.put(label, item);
    return item;
}

/* ---- Declarations. They are no statements in GIMPLE, so each goes after the last item that comes
   before it in the source, and after the labels at which that item's statement ends. ---------- */

void Outliner::declare_before(uint32_t position) {
    for (OpenScope &open : open_scopes) {
        for (; !open.declarations.empty() && open.declarations.back().position <= position;
             open.declarations.pop_back()) {
            const Declared &next = open.declarations.back();
            ItemId id = new_item(Item::DECLARATION);
            Item &item = outline.items[id], &anchor = outline.items[open.anchor];
            item.type = "vardecl";
            item.node = next.node;
            item.scope = anchor.scope;
            item.guard = anchor.guard;
            item.next = std::exchange(anchor.next, id);
            if (!is_global_var(next.variable)) {
                item.parts = {static_cast<uint32_t>(outline.begins.size()), 1};
                outline.begins.push_back(translator.lifetime(ASTL_BEGIN, next.variable, next.node));
            }
            last = last == open.anchor ? id : last;
            open.anchor = id;
        }
    }
}

/* Whatever the ties say, a variable is declared before it is used. */
void Outliner::declare_new_locals() {
    while (!translator.new_locals.empty()) {
        auto found = declared.find(as_written(translator.new_locals.back()));
        translator.new_locals.pop_back();
        if (found != declared.end())
            declare_before(found->second.position);
    }
}

AstlTree *Outliner::reach(Mark *mark) {
    if (!mark)
        return nullptr;
    declare_before(ties.position(mark));
    return mark->node;
}

Vector<Declared> Outliner::declarations_of(gbind *statement) {
    Vector<Declared> declarations;
    for (tree variable = gimple_bind_vars(statement); variable; variable = DECL_CHAIN(variable)) {
        auto found = declared.find(as_written(variable));
        if (found != declared.end())
            declarations.emplace_back(found->second).variable = variable;
        else if (VAR_P(variable) && !is_temporary(variable) && !is_global_var(variable))
            declarations.push_back({variable, trees.bare_declaration(variable, source.site),
                                    astl_tree_child(source.definition, 2), 0});
    }
    std::stable_sort(declarations.begin(), declarations.end(),
                     [](const Declared &a, const Declared &b) { return a.position < b.position; });
    return declarations;
}

void Outliner::bind(gbind *statement) {
    Vector<Declared> declarations = declarations_of(statement);
    if (declarations.empty()) {
        sequence(gimple_bind_body(statement));
        return;
    }
    declare_before(declarations.front().position);
    add_anchor();
    uint32_t inner = outline.scopes.size();
    outline.scopes.push_back(
        {scope, outline.scopes[scope].depth + 1, declarations.front().block, {}});
    uint32_t outer = std::exchange(scope, inner);
    open_scopes.push_back({{declarations.rbegin(), declarations.rend()}, add(Item::SILENT)});
    declare_before(0);
    sequence(gimple_bind_body(statement));
    flush();
    declare_before(declarations.back().position);
    add_anchor();
    for (auto i = declarations.rbegin(); i != declarations.rend(); ++i)
        if (!is_global_var(i->variable))
            outline.scopes[inner].ends.push_back(
                translator.lifetime(ASTL_END, i->variable, i->node));
    translator.new_locals.clear();
    open_scopes.pop_back();
    scope = outer;
    add_anchor();
}

/* ---- Cleanups and handlers ------------------------------------------------------------------ */

static bool does_nothing(gimple_seq statements) {
    for (gimple *statement = statements; statement; statement = statement->next) {
        auto *call = dyn_cast<gcall *>(statement);
        if (!gimple_clobber_p(statement) && !is_gimple_debug(statement) &&
            !(call && is_silent(call)))
            return false;
    }
    return true;
}

void Outliner::try_finally(gtry *statement) {
    if (does_nothing(gimple_try_cleanup(statement))) {
        sequence(gimple_try_eval(statement));
        return;
    }
    ItemId cleanup = new_item(Item::SILENT), after = new_item(Item::LABEL);
    add_anchor();
    outline.guards.push_back({guard, outline.guards[guard].depth + 1, cleanup});
    uint32_t outer = std::exchange(guard, outline.guards.size() - 1);
    add_anchor();
    sequence(gimple_try_eval(statement));
    add_jump(after);
    guard = outer;
    link(cleanup);
    sequence(gimple_try_cleanup(statement));
    flush();
    add(Item::CLEANUP_END);
    add_label(after);
}

/* Only the CFG's exception edges lead into a handler. */
void Outliner::handler(gimple_seq body, ItemId after) {
    sequence(body);
    add_jump(after);
}

void Outliner::try_catch(gimple_seq body, gimple_seq handlers) {
    sequence(body);
    if (does_nothing(handlers) || gimple_code(handlers) == GIMPLE_EH_MUST_NOT_THROW)
        return;
    ItemId after = new_item(Item::LABEL);
    add_jump(after);
    if (gimple_code(handlers) == GIMPLE_CATCH) {
        for (gimple *next = handlers; next; next = next->next)
            if (auto *clause = dyn_cast<gcatch *>(next))
                handler(gimple_catch_handler(clause), after);
    } else {
        sequence(gimple_code(handlers) == GIMPLE_EH_FILTER ? gimple_eh_filter_failure(handlers)
                                                           : handlers);
        flush();
        add(Item::CLEANUP_END);
    }
    add_label(after);
}

/* ---- Statements ----------------------------------------------------------------------------- */

/* An OpenMP construct or a transaction: its body, run once. */
void Outliner::directive(gimple *statement) {
    if (gimple_code(statement) == GIMPLE_OMP_FOR) {
        sequence(gimple_omp_for_pre_body(statement));
        flush();
        translator.start(gimple_location(statement), nullptr);
        for (size_t i = 0; i < gimple_omp_for_collapse(statement); i++)
            translator.clobber(gimple_omp_for_index(statement, i));
    }
    if (auto *load = dyn_cast<gomp_atomic_load *>(statement)) {
        flush();
        translator.clobber(gimple_omp_atomic_load_lhs(load));
    }
    if (auto *transaction = dyn_cast<gtransaction *>(statement))
        sequence(gimple_transaction_body(transaction));
    else if (is_gimple_omp(statement) && gimple_has_substatements(statement))
        sequence(gimple_omp_body(statement));
}

void Outliner::label(glabel *statement) {
    tree declaration = gimple_label_label(statement);
    flush();
    if (DECL_NAME(declaration))
        reach(ties.tie(Role::LABEL, gimple_location(statement), signature(declaration)));
    /* A label that nothing has jumped to yet starts a loop, unless the program names it. */
    bool ends_statement = labels.get(declaration) || DECL_NAME(declaration);
    ItemId item = label_item(declaration);
    add_label(item, ends_statement);
    if (FORCED_LABEL(declaration))
        addressed_labels.push_back(item);
}

void Outliner::jump(ggoto *statement) {
    tree target = gimple_goto_dest(statement);
    AstlTree *node = begin(Role::JUMP, statement, 0);
    if (TREE_CODE(target) == LABEL_DECL) {
        add_jump(label_item(target));
        return;
    }
    translator.read(target);
    computed_gotos.push_back(
        add(Item::CHOICE, nullptr, node ? astl_tree_child(node, 0) : translator.make_up(target)));
}

void Outliner::statement(gimple *s) {
    switch (gimple_code(s)) {
    case GIMPLE_ASSIGN:
        if (!gimple_clobber_p(s))
            store(s);
        break;
    case GIMPLE_CALL: is_silent(as_a<gcall *>(s)) ? store(s) : call(as_a<gcall *>(s)); break;
    case GIMPLE_COND: fork(as_a<gcond *>(s)); break;
    case GIMPLE_SWITCH: switch_statement(as_a<gswitch *>(s)); break;
    case GIMPLE_LABEL: label(as_a<glabel *>(s)); break;
    case GIMPLE_GOTO: jump(as_a<ggoto *>(s)); break;
    case GIMPLE_RETURN: return_statement(as_a<greturn *>(s)); break;
    case GIMPLE_ASM: assembly(as_a<gasm *>(s)); break;
    case GIMPLE_BIND: bind(as_a<gbind *>(s)); break;
    case GIMPLE_EH_ELSE: sequence(gimple_eh_else_n_body(as_a<geh_else *>(s))); break;
    case GIMPLE_TRY:
        if (gimple_try_kind(s) == GIMPLE_TRY_FINALLY)
            try_finally(as_a<gtry *>(s));
        else
            try_catch(gimple_try_eval(s), gimple_try_cleanup(s));
        break;
    default: directive(s);
    }
}

void Outliner::sequence(gimple_seq statements) {
    one_level_deeper([&] {
        for (gimple *next = statements; next; next = next->next)
            statement(next);
    });
}
