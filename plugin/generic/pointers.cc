/* Pointers, elements and members. GENERIC moves pointers by bytes, and C by elements. */
#include "generic/builder.h"
#include "generic/literals.h"

/* How deep a sum of products is taken apart. */
static const int MAX_TERMS = 8;

static int64_t element_size(tree pointer) {
    if (!pointer || !POINTER_TYPE_P(pointer))
        return -1;
    tree element = TREE_TYPE(pointer);
    return VOID_TYPE_P(element) ? 1 : size_of(element);
}

/* Past conversions between integers as wide as a pointer. */
static tree same_width(tree e) {
    for (e = without_wrappers(e); is_conversion(e); e = without_wrappers(TREE_OPERAND(e, 0))) {
        tree from = TREE_TYPE(TREE_OPERAND(e, 0));
        if (!INTEGRAL_TYPE_P(from) || TYPE_PRECISION(from) != TYPE_PRECISION(TREE_TYPE(e)))
            break;
    }
    return e;
}

static bool is_multiple(tree constant, int64_t size) {
    return TREE_CODE(constant) == INTEGER_CST && wi::fits_shwi_p(wi::to_wide(constant)) &&
           wi::to_wide(constant).to_shwi() % size == 0;
}

static bool is_divisible(tree bytes, int64_t size, int depth = 0) {
    if (size == 1)
        return true;
    if (size < 1 || depth > MAX_TERMS)
        return false;
    bytes = same_width(bytes);
    switch (TREE_CODE(bytes)) {
    case MULT_EXPR: return is_multiple(TREE_OPERAND(bytes, 1), size);
    case NEGATE_EXPR: return is_divisible(TREE_OPERAND(bytes, 0), size, depth + 1);
    case PLUS_EXPR:
    case MINUS_EXPR:
        return is_divisible(TREE_OPERAND(bytes, 0), size, depth + 1) &&
               is_divisible(TREE_OPERAND(bytes, 1), size, depth + 1);
    default: return is_multiple(bytes, size);
    }
}

static bool is_negative(tree constant) {
    return TREE_CODE(constant) == INTEGER_CST && wi::neg_p(wi::to_wide(constant));
}

/* Whether the offset is the negation of something that `scaled` can name. */
static bool is_backwards(tree bytes) {
    bytes = same_width(bytes);
    return TREE_CODE(bytes) == NEGATE_EXPR || is_negative(bytes) ||
           (TREE_CODE(bytes) == MULT_EXPR && is_negative(TREE_OPERAND(bytes, 1)));
}

/* A term of an index, which GCC widens first. C would not, which for a signed or narrow term is
   the same unless the sum overflows. */
static Use term_use(tree term, const Use &use) {
    tree type = TREE_TYPE(without_conversions(term));
    bool wraps = type && INTEGRAL_TYPE_P(type) && TYPE_UNSIGNED(type) && !is_narrow(type) &&
                 TYPE_PRECISION(type) < TYPE_PRECISION(sizetype);
    return wraps ? use.exactly() : use.as_value(sizetype);
}

/* Where an int is as wide as a pointer, `p[i - 1]` may become `p + (i + 0x3fffffff) * 4`: the bits
   that the product shifts out are cleared. This gives the term its sign back. */
static tree unwrapped_sum(tree index, int64_t size) {
    tree sum = same_width(index);
    if (TREE_CODE(sum) != PLUS_EXPR || TREE_CODE(TREE_OPERAND(sum, 1)) != INTEGER_CST ||
        TYPE_PRECISION(TREE_TYPE(sum)) != TYPE_PRECISION(sizetype))
        return index;
    wide_int term = wi::to_wide(TREE_OPERAND(sum, 1));
    wide_int kept = wi::sext(term, TYPE_PRECISION(sizetype) - ctz_hwi(size));
    if (kept == term)
        return index;
    sum = copy_node(sum);
    TREE_OPERAND(sum, 1) = wide_int_to_tree(TREE_TYPE(sum), kept);
    return sum;
}

/* `bytes / size`, which must be divisible; negated too, if it is backwards. */
AstlTree *TreeBuilder::scaled(tree bytes, int64_t size, bool is_negated, const Use &use) {
    tree e = same_width(bytes);
    tree_code code = TREE_CODE(e);
    auto quotient = [&](tree constant) {
        widest_int value = wi::sdiv_trunc(widest_int::from(wi::to_wide(constant), SIGNED), size);
        return is_negated ? widest_int(-value) : value;
    };
    if (code == INTEGER_CST)
        return integer_literal(unit, quotient(e), ssizetype, use.within, true);
    if (code == NEGATE_EXPR && is_negated)
        return scaled(TREE_OPERAND(e, 0), size, false, use);
    bool is_product = code == MULT_EXPR && is_multiple(TREE_OPERAND(e, 1), size);
    if (is_product && quotient(TREE_OPERAND(e, 1)) == 1)
        return scaled(unwrapped_sum(TREE_OPERAND(e, 0), size), 1, false, use);
    bool is_sum = code == PLUS_EXPR || code == MINUS_EXPR;
    bool is_widened =
        TREE_TYPE(e) == sizetype && is_sum && TREE_CODE(TREE_OPERAND(e, 1)) == INTEGER_CST;
    if (size == 1 && !is_negated && !is_widened)
        return expression(bytes, use);
    Frame made = frame(e, use);
    tree first = TREE_OPERAND(e, 0);
    if (is_product)
        return finish(made, "*",
                      {expression(first, term_use(first, made.operand)),
                       integer_literal(unit, quotient(TREE_OPERAND(e, 1)), ssizetype,
                                       made.operand.within, true)});
    AstlTree *left = scaled(first, size, false, term_use(first, made.operand));
    if (!is_sum)
        return finish(made, "unary-", {left});
    tree second = TREE_OPERAND(e, 1);
    bool flips = is_negative(second);
    return finish(made, (code == PLUS_EXPR) != flips ? "+" : "-",
                  {left, scaled(second, size, flips, term_use(second, made.operand))});
}

struct TreeBuilder::Offset {
    tree base, bytes;
    int64_t size; /* of an element; 0 if the pointer must move by bytes */
    bool subtracts;
};

TreeBuilder::Offset TreeBuilder::read_offset(tree sum, bool may_subtract) {
    Offset offset = {TREE_OPERAND(sum, 0), TREE_OPERAND(sum, 1), element_size(TREE_TYPE(sum)),
                     false};
    if (!is_divisible(offset.bytes, offset.size))
        offset.size = 0;
    offset.subtracts = may_subtract && is_backwards(offset.bytes);
    return offset;
}

AstlTree *TreeBuilder::offset_base(const Offset &offset, const Use &use) {
    if (offset.size)
        return expression(offset.base, use);
    return cast_node(unit, ptr_type_node, expression(offset.base, use.as_value()),
                     unit.sites.add(Sites::PART, UNKNOWN_LOCATION, {use.within.parent}));
}

static Use index_use(const Use &operand, Slot slot = Slot::AFTER) {
    return operand.at(slot).as_value(sizetype);
}

/* `p[i]` for the place at `sum`, which must move by whole elements. */
AstlTree *TreeBuilder::element(const Frame &frame, tree sum) {
    Offset offset = read_offset(sum, false);
    AstlTree *base = offset_base(offset, frame.operand.at(Slot::BEFORE));
    AstlTree *index = scaled(offset.bytes, offset.size, false, index_use(frame.operand));
    return finish(frame, "[]", {base, index}, Role::ACCESS);
}

static bool moves_by_elements(tree e) {
    return TREE_CODE(e) == POINTER_PLUS_EXPR &&
           is_divisible(TREE_OPERAND(e, 1), element_size(TREE_TYPE(e)));
}

/* GCC moves a cast of `p + i` onto `p`. */
static tree uncast_base(tree sum, const Use &use) {
    tree base = without_wrappers(TREE_OPERAND(sum, 0));
    if (!is_conversion(base) || is_written_cast(base, use))
        return NULL_TREE;
    base = TREE_OPERAND(base, 0);
    tree array = decayed(without_wrappers(base), use);
    if (array)
        return NULL_TREE;
    return is_divisible(TREE_OPERAND(sum, 1), element_size(TREE_TYPE(base))) ? base : NULL_TREE;
}

AstlTree *TreeBuilder::pointer_sum(tree e, const Use &use) {
    Frame made = frame(e, use);
    Operator written = operator_of(e, use);
    if (written.is("&") && moves_by_elements(e)) {
        Frame inner = frame(e, made.operand);
        inner.origin.type = unit.type_id(TREE_TYPE(TREE_TYPE(e)));
        return finish(made, "address_of", {element(inner, e)});
    }
    Offset offset = read_offset(e, !written.is("+"));
    tree type = TREE_TYPE(e);
    if (tree base = uncast_base(e, made.operand)) {
        offset.base = base;
        type = TREE_TYPE(base);
        offset.size = element_size(type);
    }
    AstlTree *base = offset_base(offset, made.operand.at(Slot::BEFORE));
    AstlTree *distance = scaled(offset.bytes, std::max<int64_t>(offset.size, 1), offset.subtracts,
                                index_use(made.operand));
    AstlTree *sum = finish(made, offset.subtracts ? "-" : "+", {base, distance});
    bool is_implied =
        use.by_value && (VOID_TYPE_P(TREE_TYPE(TREE_TYPE(e))) || VOID_TYPE_P(TREE_TYPE(type)));
    if (is_implied || (offset.size && are_alike(type, TREE_TYPE(e))))
        return sum;
    return cast_node(unit, TREE_TYPE(e), sum, made.origin.site);
}

/* `p += n` or `p -= n`, or NULL. */
AstlTree *TreeBuilder::pointer_step(const Frame &frame, tree sum, const Operator &written) {
    tree place = TREE_OPERAND(frame.e, 0);
    Offset offset = read_offset(sum, !written.is("+="));
    if (!offset.size || offset.size != element_size(TREE_TYPE(place)))
        return nullptr;
    const char *op = offset.subtracts ? "-=" : "+=";
    AstlTree *distance =
        scaled(offset.bytes, offset.size, offset.subtracts,
               index_use(frame.operand, written.is(op) ? Slot::VALUE : Slot::ANYWHERE));
    return store(frame, op, expression(place, frame.operand.at(Slot::BEFORE)), distance);
}

AstlTree *TreeBuilder::pointer_difference(tree e, const Use &use) {
    bool is_divided = TREE_CODE(e) == EXACT_DIV_EXPR;
    tree difference = is_divided ? without_conversions(TREE_OPERAND(e, 0)) : e;
    tree divisor = is_divided ? TREE_OPERAND(e, 1) : integer_one_node;
    if (TREE_CODE(difference) != POINTER_DIFF_EXPR || !tree_fits_shwi_p(divisor))
        return binary(e, use);
    tree left = TREE_OPERAND(difference, 0), right = TREE_OPERAND(difference, 1);
    bool counts_elements = element_size(TREE_TYPE(left)) == tree_to_shwi(divisor) &&
                           element_size(TREE_TYPE(right)) == tree_to_shwi(divisor);
    if (is_divided && !counts_elements)
        return binary(e, use);
    Frame made = frame(e, use);
    int64_t size = counts_elements ? 1 : 0;
    AstlTree *first = offset_base({left, NULL_TREE, size, false}, made.operand.at(Slot::BEFORE));
    return finish(
        made, "-",
        {first, offset_base({right, NULL_TREE, size, false}, made.operand.at(Slot::AFTER))});
}

AstlTree *TreeBuilder::dereference(tree e, const Use &use) {
    tree pointer = TREE_OPERAND(e, 0);
    /* C++ writes no operator to follow a reference. */
    if (TREE_TYPE(pointer) && TREE_CODE(TREE_TYPE(pointer)) == REFERENCE_TYPE)
        return expression(pointer, use);
    /* `*&x` is left where a reference is bound, and around an array that has `counted_by`. */
    tree address = without_conversions(pointer);
    if (TREE_CODE(e) == INDIRECT_REF && TREE_CODE(address) == ADDR_EXPR &&
        !operator_of(e, use).is("*") && TREE_TYPE(TREE_OPERAND(address, 0)) &&
        are_alike(TREE_TYPE(TREE_OPERAND(address, 0)), TREE_TYPE(e)))
        return expression(TREE_OPERAND(address, 0), use);
    Frame made = frame(e, use);
    Use before = made.operand.at(Slot::BEFORE);
    if (TREE_CODE(e) == ARRAY_REF) {
        AstlTree *array = expression(pointer, before);
        return finish(made, "[]", {array, expression(TREE_OPERAND(e, 1), index_use(made.operand))},
                      Role::ACCESS);
    }
    Operator written = operator_of(e, use);
    tree sum = shown(pointer, made.operand);
    if (!written.is("*") && moves_by_elements(sum))
        return element(made, sum);
    if (written.is("[")) {
        AstlTree *zero =
            integer_literal(unit, 0, integer_type_node, index_use(made.operand).within, true);
        return finish(made, "[]", {expression(pointer, before), zero}, Role::ACCESS);
    }
    return finish(made, "pointer_dereference", {expression(pointer, made.operand)}, Role::ACCESS);
}

AstlTree *TreeBuilder::member(tree e, const Use &use) {
    Frame made = frame(e, use);
    tree object = TREE_OPERAND(e, 0);
    /* The source names neither an anonymous struct or union nor a base class. */
    while (TREE_CODE(object) == COMPONENT_REF && DECL_P(TREE_OPERAND(object, 1)) &&
           !name_of(TREE_OPERAND(object, 1)))
        object = TREE_OPERAND(object, 0);
    bool is_arrow = false;
    if (TREE_CODE(object) == INDIRECT_REF && TREE_TYPE(TREE_OPERAND(object, 0)) &&
        TREE_CODE(TREE_TYPE(TREE_OPERAND(object, 0))) == POINTER_TYPE) {
        Operator written(EXPR_LOCATION(e));
        is_arrow =
            written.is("->") ||
            (!written.is(".") && !moves_by_elements(without_wrappers(TREE_OPERAND(object, 0))));
    }
    AstlTree *left =
        expression(is_arrow ? TREE_OPERAND(object, 0) : object, made.operand.at(Slot::BEFORE));
    AstlTree *field = expression(TREE_OPERAND(e, 1), made.operand.at(Slot::MEMBER));
    return finish(made, is_arrow ? "->" : ".", {left, field}, Role::ACCESS);
}

AstlTree *TreeBuilder::address(tree e, const Use &use) {
    tree object = TREE_OPERAND(e, 0);
    if (TREE_CODE(object) == STRING_CST)
        return string_literal(unit, object, frame(e, use).origin.site);
    if (TREE_CODE(object) == FUNCTION_DECL)
        addressed.insert(unit.object_id(object));
    if (decayed(e, use))
        return expression(object, use.exactly());
    Frame made = frame(e, use);
    return finish(made, TREE_CODE(object) == LABEL_DECL ? "label_address" : "address_of",
                  {expression(object, made.operand)});
}
