/* Finds the node of the tree that a GIMPLE statement stems from.
 *
 * Locations settle most. Where several marks share one, as all of a macro's do without macro
 * tracking, the signature and the order tell them apart; where a statement has another's
 * location, they are all there is. So ask in the order of the statements. */
#ifndef PLUGIN_GRAPH_TIES_H
#define PLUGIN_GRAPH_TIES_H

#include "generic/marks.h"

class Ties {
  public:
    explicit Ties(Vector<Mark> given);

    /* Each uses up the mark that it returns, or returns NULL. */
    Mark *tie(Role role, location_t location, uint32_t signature);
    /* `enclosing` are the signatures of the aggregates that the target is a part of. */
    Mark *tie_store(location_t location, uint32_t signature, const Vector<uint32_t> &enclosing);

    /* Whether the next test in the source is one with this signature. */
    bool is_next_test(uint32_t signature) const;

    /* Some node at the location, or NULL. */
    AstlTree *node_at(location_t location) const;

    uint32_t position(const Mark *mark) const {
        return mark - marks.data();
    }

  private:
    template <typename Fits> Mark *at(location_t location, Fits fits);
    template <typename Fits> Mark *nearby(Fits fits);
    template <typename Fits> Mark *behind(Fits fits);
    Mark *use(Mark *mark);

    Vector<Mark> marks;
    Vector<std::pair<location_t, uint32_t>> by_location; /* with the position; sorted */
    uint32_t cursor = 0;                                 /* the last statement's mark */
};

/* The identifier for `object` near the top of `node`, or NULL. */
AstlTree *find_identifier(AstlTree *node, AstlObjectId object);

#endif
