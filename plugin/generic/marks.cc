#include "generic/marks.h"

#include "unit.h"

namespace {

const int DEPTH = 5;
const uint32_t DEREFERENCE = 0x9e3779b9;

class Signer {
  public:
    explicit Signer(Definitions *definitions) : definitions(definitions) {}
    uint32_t of(tree e, int depth);

  private:
    uint32_t of_statement(gimple *statement, int depth);
    uint32_t of_operation(tree_code code, tree first, tree second, int depth);

    Definitions *definitions;
    int fuel = 200; /* conversions and copies take no depth */
};

uint32_t Signer::of_operation(tree_code code, tree first, tree second, int depth) {
    switch (code) {
    CASE_CONVERT:
    case FLOAT_EXPR:
    case FIX_TRUNC_EXPR:
    case NON_LVALUE_EXPR:
    case VIEW_CONVERT_EXPR:
    case SAVE_EXPR:
    case TRUTH_NOT_EXPR:
    case BIT_NOT_EXPR:
    case MODIFY_EXPR:
    case PREINCREMENT_EXPR:
    case PREDECREMENT_EXPR:
    case POSTINCREMENT_EXPR:
    case POSTDECREMENT_EXPR: return of(first, depth);
    case COMPOUND_EXPR:
    case C_MAYBE_CONST_EXPR: return of(second, depth);
    case INDIRECT_REF:
    case MEM_REF: return DEREFERENCE + of(first, depth);
    case ADDR_EXPR: return of(first, depth) - DEREFERENCE;
    case COMPONENT_REF:
    case ARRAY_REF: return of(first, depth - 1) + of(second, depth - 1);
    default: break;
    }
    tree_code_class kind = TREE_CODE_CLASS(code);
    if (kind != tcc_unary && kind != tcc_binary && kind != tcc_comparison)
        return 0;
    return of(first, depth - 1) + of(second, depth - 1);
}

uint32_t Signer::of_statement(gimple *statement, int depth) {
    if (auto *call = dyn_cast<gcall *>(statement))
        return of(is_size_annotation(call) ? gimple_call_arg(call, 0) : gimple_call_fndecl(call),
                  depth);
    if (gimple_assign_single_p(statement))
        return of(gimple_assign_rhs1(statement), depth);
    return of_operation(gimple_assign_rhs_code(statement), gimple_assign_rhs1(statement),
                        gimple_assign_rhs2(statement), depth);
}

uint32_t Signer::of(tree e, int depth) {
    if (!e || depth < 0 || --fuel < 0)
        return 0;
    if (is_temporary(e)) {
        gimple **statement = definitions ? definitions->get(e) : nullptr;
        return statement && *statement ? of_statement(*statement, depth) : 0;
    }
    if (DECL_P(e))
        return iterative_hash_hashval_t(DECL_UID(as_written(e)), 0);
    if (TREE_CODE(e) == CALL_EXPR)
        return of(!CALL_EXPR_FN(e) && is_size_annotation(CALL_EXPR_IFN(e)) ? CALL_EXPR_ARG(e, 0)
                                                                           : get_callee_fndecl(e),
                  depth);
    int count = EXPR_P(e) ? TREE_OPERAND_LENGTH(e) : 0;
    if (count == 0)
        return 0;
    return of_operation(TREE_CODE(e), TREE_OPERAND(e, 0), count > 1 ? TREE_OPERAND(e, 1) : nullptr,
                        depth);
}

} // namespace

uint32_t signature(tree expression, Definitions *definitions) {
    return Signer(definitions).of(expression, DEPTH);
}

uint32_t signature(tree left, tree right, Definitions *definitions) {
    return signature(left, definitions) + signature(right, definitions);
}

uint32_t call_signature(tree callee, unsigned arguments, Definitions *definitions) {
    return signature(callee, definitions) + arguments;
}

bool is_hint(const_tree function) {
    return function && (fndecl_built_in_p(function, BUILT_IN_EXPECT) ||
                        fndecl_built_in_p(function, BUILT_IN_EXPECT_WITH_PROBABILITY));
}
