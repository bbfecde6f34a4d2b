/* The items for stores, calls, `asm` and `return`. */
#include "graph/outliner.h"

bool is_silent(const gcall *call) {
    tree callee = gimple_call_fndecl(call);
    if (gimple_call_internal_p(call) || (is_hint(callee) && gimple_call_num_args(call) > 0))
        return true;
    if (!callee || !fndecl_built_in_p(callee, BUILT_IN_NORMAL))
        return false;
    switch (DECL_FUNCTION_CODE(callee)) {
    case BUILT_IN_CONSTANT_P:
    case BUILT_IN_STACK_SAVE:
    case BUILT_IN_STACK_RESTORE:
    case BUILT_IN_EH_POINTER: return true;
    default: return gimple_call_alloca_for_var_p(const_cast<gcall *>(call));
    }
}

/* ---- Temporaries ---------------------------------------------------------------------------- */

static void note_definition(Definitions &definitions, tree target, gimple *statement) {
    if (!target || !is_temporary(target))
        return;
    /* One that is set in several places holds no one expression. */
    bool existed = false;
    gimple *&definition = definitions.get_or_insert(target, &existed);
    definition = existed ? nullptr : statement;
}

void Outliner::wait(gimple *statement) {
    tree target = gimple_get_lhs(statement);
    note_definition(translator.definitions, target, statement);
    tree_code code = is_gimple_assign(statement) ? gimple_assign_rhs_code(statement) : ERROR_MARK;
    bool is_logic = (code == BIT_AND_EXPR || code == BIT_IOR_EXPR) &&
                    TREE_CODE(target) == SSA_NAME && TREE_CODE(TREE_TYPE(target)) == BOOLEAN_TYPE &&
                    ties.tie(Role::LOGIC, gimple_location(statement), 0);
    if (is_logic)
        for (tree operand : {gimple_assign_rhs1(statement), gimple_assign_rhs2(statement)})
            if (int index = waiting_for(operand); index >= 0)
                waiting[index].is_logic_operand = true;
    waiting.push_back({statement, is_logic});
}

static void translate(Translator &translator, gimple *statement) {
    if (auto *assignment = dyn_cast<gassign *>(statement))
        translator.assignment(assignment);
    else
        translator.silent_call(as_a<gcall *>(statement));
}

void Outliner::translate_waiting(size_t end, AstlTree *outer) {
    for (; translated < end; translated++) {
        if (waiting[translated].is_consumed)
            continue;
        gimple *statement = waiting[translated].statement;
        translator.start(gimple_location(statement), nullptr, outer);
        translate(translator, statement);
    }
}

/* Makes the forks that come before the statement at hand. */
void Outliner::settle() {
    split_values(waiting.size());
}

void Outliner::flush(AstlTree *outer) {
    settle();
    translate_waiting(waiting.size(), outer);
    waiting.clear();
    translated = 0;
}

/* Ties a statement, and translates what leads up to it. Returns its node, or NULL. */
AstlTree *Outliner::begin(Role role, gimple *statement, uint32_t signature) {
    settle();
    AstlTree *node = reach(ties.tie(role, gimple_location(statement), signature));
    flush(node);
    translator.start(gimple_location(statement), node);
    return node;
}

/* ---- Stores --------------------------------------------------------------------------------- */

/* Whether a store may be the end of an arm that is not the last. */
static bool precedes_jump(const gimple *statement) {
    do
        statement = statement->next;
    while (statement && gimple_code(statement) == GIMPLE_LABEL);
    return statement && gimple_code(statement) == GIMPLE_GOTO;
}

Mark *Outliner::tie_store(gimple *statement, tree target) {
    Vector<uint32_t> enclosing;
    if (TREE_CODE(target) == WITH_SIZE_EXPR)
        target = TREE_OPERAND(target, 0);
    for (tree part = target; handled_component_p(part);) {
        part = TREE_OPERAND(part, 0);
        enclosing.push_back(signature(part, &translator.definitions));
    }
    Mark *mark = ties.tie_store(gimple_location(statement),
                                signature(target, &translator.definitions), enclosing);
    if (mark && mark->is_conditional && precedes_jump(statement))
        mark->is_used = false;
    return mark;
}

void Outliner::end_store(gimple *statement, Mark *mark, AstlTree *node, bool is_tagged) {
    const char *op = node ? astl_tree_operator(node) : nullptr;
    bool initialises = op && strcmp(op, "declaration") == 0;
    ItemId item = add(Item::NODE, initialises ? "varinit_end" : "assignment_end", node);
    if (is_tagged)
        tag(statement, item);
    if (!mark || !mark->is_piecewise)
        return;
    /* An aggregate's initialiser ends with the last of its stores. */
    auto [piece, is_first] = last_piece.emplace(mark, item);
    if (!is_first)
        outline.items[std::exchange(piece->second, item)].kind = Item::SILENT;
}

void Outliner::store(gimple *statement) {
    tree target = gimple_get_lhs(statement);
    if (!target || stores_to_temporary(target) || is_automatic_initialiser(statement)) {
        wait(statement);
        return;
    }
    settle();
    Mark *mark = tie_store(statement, target);
    AstlTree *node = reach(mark);
    flush(node);
    translator.start(gimple_location(statement), node);
    if (!node)
        node = translator.make_up("=", {translator.make_up(target), translator.make_up(statement)},
                                  TREE_TYPE(target));
    translator.start(gimple_location(statement), node);
    translate(translator, statement);
    end_store(statement, mark, node, true);
}

/* ---- Calls ---------------------------------------------------------------------------------- */

static AstlCallInfo call_effects(gcall *call) {
    AstlCallInfo info = {};
    int flags = gimple_call_flags(call);
    tree callee = gimple_call_fndecl(call);
    const char *name = callee ? name_of(callee) : nullptr;
    info.never_returns = flags & ECF_NORETURN;
    info.is_const = flags & ECF_CONST;
    info.is_pure = flags & (ECF_CONST | ECF_PURE);
    info.returns_twice = flags & ECF_RETURNS_TWICE;
    /* `throw` is these two functions of the C++ ABI. */
    info.throws = name && (strcmp(name, "__cxa_throw") == 0 || strcmp(name, "__cxa_rethrow") == 0);
    info.never_throws = !flag_exceptions || (flags & ECF_NOTHROW);
    return info;
}

static bool starts_catch(const gcall *call) {
    tree callee = gimple_call_fndecl(call);
    return callee && DECL_NAME(callee) &&
           (id_equal(DECL_NAME(callee), "__cxa_begin_catch") ||
            id_equal(DECL_NAME(callee), "__cxa_get_exception_ptr"));
}

/* A result goes to the program's variable only after the call has returned. */
void Outliner::call_result(gcall *statement, const AstlOperand &result, AstlTree *call_node) {
    tree target = gimple_call_lhs(statement);
    Mark *mark = tie_store(statement, target);
    AstlTree *node = reach(mark);
    if (!node)
        node = translator.make_up("=", {translator.make_up(target), call_node}, TREE_TYPE(target));
    translator.start(gimple_location(statement), node);
    translator.copy(target, result);
    end_store(statement, mark, node, false);
}

/* GCC 10 gives no place to the destructor's call at the end of a scope. */
location_t Outliner::call_location(gcall *statement) const {
    tree callee = gimple_call_fndecl(statement);
    AstlTree *block = outline.scopes[scope].block;
    if (is_real(gimple_location(statement)) || !block || !callee || !DECL_CXX_DESTRUCTOR_P(callee))
        return gimple_location(statement);
    return unit.sites.location(astl_tree_origin(block).site, true);
}

void Outliner::call(gcall *statement) {
    unsigned count = gimple_call_num_args(statement);
    AstlTree *node =
        begin(Role::CALL, statement,
              call_signature(gimple_call_fn(statement), count, &translator.definitions));
    location_t location = call_location(statement);
    if (!node || astl_tree_arity(node) != count + 1) {
        translator.start(location, node);
        node = translator.make_up(statement);
    }
    translator.start(location, node);
    AstlCallInfo info = call_effects(statement);
    info.callee = translator.operand(gimple_call_fn(statement));
    info.callee.written = astl_tree_child(node, 0);
    Span arguments = {static_cast<uint32_t>(outline.arguments.size()), count};
    for (unsigned i = 0; i < count; i++) {
        outline.arguments.push_back(translator.operand(gimple_call_arg(statement, i)));
        outline.arguments.back().written = astl_tree_child(node, i + 1);
    }
    tree target = gimple_call_lhs(statement);
    bool is_stored = target && !stores_to_temporary(target);
    if (target) {
        info.result =
            is_stored ? translator.temporary(TREE_TYPE(target)) : translator.operand(target);
        info.result.written = node;
    }
    note_definition(translator.definitions, target, statement);
    if (target && is_temporary(target) && *translator.definitions.get(target))
        translator.name(target, node);
    ItemId item = add(Item::CALL, nullptr, node);
    outline.items[item].parts = arguments;
    outline.items[item].starts_catch = starts_catch(statement);
    outline.items[item].call = outline.calls.size();
    outline.calls.push_back(info);
    tag(statement, item);
    if (is_stored)
        call_result(statement, info.result, node);
}

/* ---- The rest ------------------------------------------------------------------------------- */

void Outliner::assembly(gasm *statement) {
    AstlTree *node = begin(Role::ASSEMBLY, statement, 0);
    if (!node)
        node = translator.make_up("asm_expr", {});
    translator.assembly(statement);
    tag(statement, add(Item::NODE, "statement", node));
    if (gimple_asm_nlabels(statement) == 0)
        return;
    ItemId after = new_item(Item::LABEL), choice = add(Item::CHOICE, nullptr, node);
    add_branch(choice, {after});
    for (unsigned i = 0; i < gimple_asm_nlabels(statement); i++)
        add_branch(choice, {label_item(TREE_VALUE(gimple_asm_label_op(statement, i)))});
    add_label(after);
}

/* GCC has put the result in a temporary, which no cleanup can change. */
void Outliner::return_statement(greturn *statement) {
    tree value = gimple_return_retval(statement);
    AstlTree *node = begin(Role::RETURN, statement, 0);
    if (!node && is_real(gimple_location(statement)))
        node = value ? translator.make_up("return", {translator.make_up(value)})
                     : translator.make_up("return", {});
    translator.start(gimple_location(statement),
                     node ? node : astl_tree_child(source.definition, 2));
    translator.return_value(value);
    if (node && value && astl_tree_arity(node) > 0)
        translator.steps.back().left.written = astl_tree_child(node, 0);
    add(node ? Item::NODE : Item::SILENT, "return", node);
    add_jump(EXIT_ITEM);
}
