#include "language/runtime/rule_index.h"

#include "language/runtime/vm.h"

#include <stdlib.h>

void rule_index_add(AstlVm *vm, RuleIndex *index, Rule *rule) {
    if (index->all.count == 0)
        vector_push(vm, &vm->program.indexes, index);
    rule->number = index->all.count;
    vector_push(vm, &index->all, rule);
}

static int compare_rules(const void *left, const void *right) {
    const Rule *a = *(const Rule *const *)left, *b = *(const Rule *const *)right;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static uint64_t bit_of(const String *op) {
    return (uint64_t)1 << op->header.hash % 64;
}

/* A new bucket starts with the more general rules that came before. */
static Rules *bucket(AstlVm *vm, RuleIndex *index, const String *op, const String *key) {
    Rules *rules = map_get(&index->buckets, KEY(op), KEY(key));
    if (rules)
        return rules;
    const Rules *general = key ? bucket(vm, index, op, NULL) : &index->without_tree;
    index->operator_bits |= bit_of(op);
    rules = mem_zeroed(vm, sizeof *rules);
    for (size_t i = 0; i < general->count; i++)
        vector_push(vm, rules, general->items[i]);
    map_put(vm, &index->buckets, KEY(op), KEY(key), rules);
    return rules;
}

static void add_once(AstlVm *vm, Rules *rules, const Rule *rule) {
    if (rules->count == 0 || vector_last(rules) != rule)
        vector_push(vm, rules, rule);
}

/* To the buckets of `op`, or of every operator if that is NULL. */
static void add_to_all(AstlVm *vm, RuleIndex *index, const String *op, const Rule *rule) {
    for (size_t i = 0; i < index->buckets.room; i++) {
        const MapEntry *entry = &index->buckets.entries[i];
        if (entry->value && (!op || entry->first == KEY(op)))
            add_once(vm, entry->value, rule);
    }
}

static void add_to_buckets(AstlVm *vm, RuleIndex *index, const Rule *rule) {
    for (size_t i = 0; i < rule->key_count; i++) {
        RuleKey key = rule->keys[i];
        add_once(vm, bucket(vm, index, key.op, key.callee), rule);
        if (!key.callee)
            add_to_all(vm, index, key.op, rule);
    }
    if (!rule->keys) {
        add_to_all(vm, index, NULL, rule);
        vector_push(vm, &index->without_tree, rule);
    }
}

void rule_index_finish(AstlVm *vm, RuleIndex *index) {
    qsort(index->all.items, index->all.count, sizeof(Rule *), compare_rules);
    for (size_t i = 0; i < index->all.count; i++)
        add_to_buckets(vm, index, index->all.items[i]);
}

const String *callee_key(const Tree *tree) {
    return tree->arity && tree->children[0]->arity ? tree->children[0]->children[0]->name : NULL;
}

static const Rules *bucket_for(const RuleIndex *index, const Tree *tree) {
    const Rules *rules = tree && !tree->is_token && (index->operator_bits & bit_of(tree->name))
                             ? map_get(&index->buckets, KEY(tree->name), 0)
                             : NULL;
    if (!rules)
        return &index->without_tree;
    const String *callee = callee_key(tree);
    const Rules *keyed = callee ? map_get(&index->buckets, KEY(tree->name), KEY(callee)) : NULL;
    return keyed ? keyed : rules;
}

/* Each bucket has the rules for any node. Seldom do both of a disguised node's have others. */
const Rules *rules_for(const RuleIndex *index, const Tree *tree) {
    const Rules *rules = bucket_for(index, tree);
    const Rules *written = tree && tree->disguise ? bucket_for(index, tree->disguise) : rules;
    if (written == rules || written->count == index->without_tree.count)
        return rules;
    return rules->count == index->without_tree.count ? written : &index->all;
}

void rule_index_free(AstlVm *vm, RuleIndex *index) {
    for (size_t i = 0; i < index->buckets.room; i++) {
        Rules *rules = index->buckets.entries[i].value;
        if (rules)
            vector_free(vm, rules);
        mem_free(vm, rules, sizeof *rules);
    }
    map_free(vm, &index->buckets);
    vector_free(vm, &index->all);
    vector_free(vm, &index->without_tree);
}
