/* Which of GENERIC's conversions the tree shows.
 *
 * One is left out if C would put it back when the tree is printed, and it was not written. So a
 * printed tree means what the source did, even where GCC has folded conversions into operations. */
#ifndef PLUGIN_GENERIC_CONVERSIONS_H
#define PLUGIN_GENERIC_CONVERSIONS_H

#include "source/sites.h"

/* How a parent uses an expression. */
struct Use {
    Within within;
    location_t parent_location = UNKNOWN_LOCATION;
    tree converted_to = NULL_TREE; /* C converts it to this type */
    bool by_value = false;         /* only its value matters, not its type */
    /* The gimplifier gives a call that is an argument the location of the outer call. */
    location_t outer_call = UNKNOWN_LOCATION;

    Use at(Slot slot, unsigned index = 0) const {
        Use moved = *this;
        moved.within.slot = slot;
        moved.within.index = static_cast<uint16_t>(std::min<unsigned>(index, UINT16_MAX));
        return moved;
    }
    Use as_value(tree type = NULL_TREE) const {
        return {within, parent_location, type, true};
    }
    Use exactly() const {
        return {within, parent_location};
    }
    /* For an operand that C promotes, and converts no further. */
    Use promoting(tree operand) const;
};

bool is_conversion(const_tree e);

/* GCC's conversion of a number to _Bool keeps its lowest bit, where C's compares it with zero. */
bool takes_lowest_bit(tree conversion);

/* Past the nodes that stand for nothing in the source. */
tree without_wrappers(tree e);
/* Past conversions too, written or not. */
tree without_conversions(tree e);
/* Past the wrappers and the conversions that the tree does not show. */
tree shown(tree e, const Use &use);

/* Whether GCC computes the value in several arms: `c ? a : b`, or `&&` and `||` with a jump. */
bool is_conditional(tree e);

/* The operator that was written for `e`, unless its location is just its parent's. */
Operator operator_of(tree e, const Use &use);
bool is_written_cast(tree e, const Use &use);

/* Whether a value of one type is the same as a value of the other. */
bool are_alike(const_tree a, const_tree b);
bool is_narrow(const_tree type);
bool truncates_to(const_tree converted_to, const_tree type);

/* The uses of the operands of an operation that GCC does in `type`. */
std::pair<Use, Use> arithmetic_uses(tree type, tree left, tree right, const Use &left_use,
                                    const Use &right_use);

/* The array or function that `e` is the decayed address of; else NULL. */
tree decayed(tree e, const Use &use);

#endif
