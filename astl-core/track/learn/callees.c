#include "track/learn/callees.h"

#include "flow/summaries/pointers.h"
#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/reflection.h"
#include "language/syntax/rule_file.h"
#include "track/explore/call.h"
#include "track/explore/events.h"
#include "track/explore/findings.h"
#include "track/explore/names.h"
#include "track/learn/learn.h"
#include "track/tracker.h"

#include <string.h>

void open_survey(Survey *survey, AstlVm *vm, Tree *root) {
    *survey = (Survey){.vm = vm, .run = {.vm = vm, .root = root}};
    vm->ancestry = &survey->run.ancestry;
    survey->run.keep_finding = raise_tracked_finding;
    for (size_t i = 0; i < vm->program.machines.count; i++) {
        if (!vm->program.machines.items[i]->tracks_values)
            continue;
        vector_push(vm, &survey->trackers, ARENA_NEW(vm, lasting_arena(vm), Tracker));
        open_tracker(vector_last(&survey->trackers), &survey->run, vm->program.machines.items[i],
                     1);
    }
}

void close_survey(Survey *survey, Buffer *index) {
    AstlVm *vm = survey->vm;
    for (size_t i = 0; i < survey->listed.count; i++) {
        const Answer *answer = survey->listed.items[i];
        buffer_format(vm, index, CALLEE_LINE "\t%s\t%u\t%zu\t%s\n", answer->name, answer->flags,
                      answer->calls,
                      declaration_fields(vm, answer->callee, answer->signature, answer->role));
    }
    while (survey->trackers.count)
        close_tracker(vector_pop(&survey->trackers));
    vm->ancestry = NULL;
    vector_free(vm, &survey->trackers);
    vector_free(vm, &survey->listed);
    vector_free(vm, &survey->run.ancestry);
    map_free(vm, &survey->run.parents);
    map_free(vm, &survey->answers);
}

/* ---- Which calls a machine listens to ---------------------------------------------------------
 */

static int position_in(const Tracker *tracker, const Dict *role, const char *key) {
    AstlVm *vm = tracker->vm;
    const Value *value = dict_find(role, symbol(vm, key));
    if (!value || value->type == TYPE_NULL)
        return NO_POSITION;
    if (value->type == TYPE_INTEGER && value->integer > 0)
        return value->integer <= MOST_ACT_ARGUMENTS ? (int)value->integer : NO_POSITION;
    const char *word = value->type == TYPE_STRING ? value->string->bytes : "";
    if (strcmp(word, "result") != 0 && strcmp(word, "global") != 0)
        fail(vm,
             "'role_of_call' of %s must give an argument's number, \"result\" or \"global\" for "
             "'%s'",
             tracker->machine->title, key);
    return word[0] == 'r' ? THE_RESULT : NO_ARGUMENT;
}

/* Returns false if the machine gives the call no role. */
static bool ask_role(Tracker *tracker, Tree *call, bool has_body, Role *role) {
    AstlVm *vm = tracker->vm;
    Value answer = ask_machine(tracker, "role_of_call",
                               (Value[]){object_value(call), boolean_value(has_body)}, 2);
    if (answer.type == TYPE_NULL)
        return false;
    if (answer.type != TYPE_DICT)
        fail(vm, "'role_of_call' of %s must give a dictionary or null, not %s",
             tracker->machine->title, type_phrase(answer.type));
    const Value *thing = dict_find(answer.dict, symbol(vm, "thing"));
    *role = (Role){thing ? ((String *)pin(vm, to_key(vm, *thing)))->bytes : NULL,
                   position_in(tracker, answer.dict, "acquires"),
                   position_in(tracker, answer.dict, "releases")};
    release(vm, answer);
    return true;
}

static bool has_roles(const Machine *machine) {
    for (size_t i = 0; i < machine->function_count; i++)
        if (strcmp(machine->function_names[i]->bytes, "role_of_call") == 0)
            return true;
    return false;
}

/* Whether the rule may fire at the call on some path. */
static bool may_fire(Tracker *tracker, const Rule *rule, Event event, Tree *call, bool creates) {
    AstlVm *vm = tracker->vm;
    FlowNode *node = flow_node_new(vm, tracker->event_types[event], call);
    uint32_t state = 0;
    while (!creates && state + 1 < tracker->machine->state_count &&
           !(rule->states & state_bit(state)))
        state++;
    Tracking tracking = {.tracker = tracker};
    Activation activation = {.run = tracker->run,
                             .instance = hold(tracker->prototype),
                             .node = node,
                             .label = vm->names.empty,
                             .state = state,
                             .is_probe = true,
                             .has_missed = !applies_at(rule, node),
                             .tracking = &tracking};
    if (!activation.has_missed)
        run_rule(&activation, rule);
    bool fires = tracking.needs_path || (creates ? activation.is_created : !activation.has_missed);
    drop(vm, activation.instance);
    drop(vm, node);
    return fires;
}

/* The same call, of a function that no rule can know. */
static Tree *anonymous_call(Survey *survey, const Tree *call) {
    AstlVm *vm = survey->vm;
    Tree *tree = pin(vm, clone_node(vm, call));
    drop(vm, tree->children[0]);
    tree->children[0] = hold(summarised_identifier(vm, "", "other"));
    if (tree->attributes)
        dict_clear(vm, tree->attributes);
    return tree;
}

/* A rule names a function if it may fire at its call, but not at that of just any function. */
static bool is_named_by(Survey *survey, Tracker *tracker, Tree *call) {
    const Machine *machine = tracker->machine;
    bool trusts_roles = has_roles(machine);
    Tree *anonymous = NULL;
    for (int creates = 0; creates <= 1; creates++) {
        const Rules *rules = rules_for(creates ? &machine->creators : &machine->rules, call);
        for (size_t i = 0; i < 2 * rules->count; i++) {
            const Rule *rule = rules->items[i / 2];
            Event event = i % 2 ? EVENT_RTN : EVENT_CALL;
            bool is_described = is_shipped_library(rule->code.file) ||
                                (trusts_roles && rule->code.file->is_shipped);
            if (is_described || !may_fire(tracker, rule, event, call, creates))
                continue;
            anonymous = anonymous ? anonymous : anonymous_call(survey, call);
            if (!may_fire(tracker, rule, event, anonymous, creates))
                return true;
        }
    }
    return false;
}

/* The first machine that listens to the call decides on its signature, or else the first of all. A
   later one may still know its role better. */
static void ask_machines(Survey *survey, Answer *answer, const CallSite *site) {
    answer->signature = "!k*";
    answer->role = (Role){NULL, NO_POSITION, NO_POSITION};
    for (size_t i = 0; i < survey->trackers.count && site->tree && !answer->role.thing; i++) {
        Tracker *tracker = survey->trackers.items[i];
        Role role = answer->role;
        unsigned flag = 0;
        if (ask_role(tracker, site->tree, false, &role))
            flag =
                ask_role(tracker, site->tree, true, &role) ? IS_RECORDED : IS_RECORDED_WITHOUT_BODY;
        if (flag != IS_RECORDED && is_named_by(survey, tracker, site->tree))
            flag = IS_RECORDED;
        if (i == 0 || role.thing || (flag && !(answer->flags & IS_RECORDED)))
            answer->signature = signature_without_body(tracker, site);
        answer->flags |= flag;
        answer->role = role;
        if (i == 0 && signature_despite_body(tracker, site))
            answer->flags |= OVERRIDES_BODY;
    }
}

static void list_answer(Survey *survey, Answer *answer) {
    if (!answer->is_listed && answer->name && answer->callee && answer->callee->source)
        vector_push(survey->vm, &survey->listed, answer);
    answer->is_listed = true;
}

static bool is_modelled(const Answer *answer) {
    return answer->flags & (IS_RECORDED | OVERRIDES_BODY);
}

/* An inline function that a model describes is the same in all units, so it goes by its bare name.
 */
static Answer *new_answer(Survey *survey, const CallSite *site) {
    AstlVm *vm = survey->vm;
    Answer *answer = ARENA_NEW(vm, lasting_arena(vm), Answer);
    answer->callee = site->tree ? site->tree->children[0] : NULL;
    ask_machines(survey, answer, site);
    const AstlVariable *callee = site->callee;
    if (callee) {
        bool is_bare = is_modelled(answer) && callee->info.storage == ASTL_STATIC;
        answer->name = is_bare ? encoded_word(vm, callee->info.name) : project_name(vm, callee);
    }
    if (callee && (is_modelled(answer) || callee->info.storage == ASTL_EXTERNAL))
        list_answer(survey, answer);
    return answer;
}

static Tree *call_tree(const Call *call) {
    Tree *tree = call->call->tree;
    return has_name(tree, "function_call") && tree->arity ? tree : NULL;
}

/* A virtual method or a pointer that the rules know is recorded under the name that they use. */
static Answer *answer_for_pointer(Survey *survey, const Call *call) {
    Answer *answer = new_answer(survey, &(CallSite){.call = call, .tree = call_tree(call)});
    PointerNames names = names_of_call(survey->vm, call);
    const char *name = names.general ? names.general : names.exact;
    if (name && is_modelled(answer)) {
        answer->name = name + strlen(POINTER_MARK);
        list_answer(survey, answer);
    }
    return answer;
}

/* The rules of users may also look at a call's text, as in `execute("BEGIN")`. */
static void ask_about_texts(Survey *survey, Answer *answer, Tree *call) {
    bool has_text = false;
    for (size_t i = 1; call && i < call->arity; i++)
        has_text |= has_name(call->children[i], "string_literal") ||
                    has_name(call->children[i], "integer_constant");
    for (size_t i = 0; has_text && !(answer->flags & IS_RECORDED) && i < survey->trackers.count;
         i++)
        if (is_named_by(survey, survey->trackers.items[i], call))
            answer->flags |= IS_RECORDED;
}

Answer *answer_for_call(Survey *survey, const Call *call) {
    const AstlOperand *operand = &call->info.callee;
    const AstlVariable *callee =
        operand->kind == ASTL_ADDRESS && !operand->is_indirect ? operand->variable : NULL;
    const void *key = callee ? (const void *)callee : call;
    Answer *answer = map_get(&survey->answers, KEY(key), 0);
    if (!answer) {
        answer = callee ? new_answer(survey, &(CallSite){call, callee, .tree = call_tree(call)})
                        : answer_for_pointer(survey, call);
        map_put(survey->vm, &survey->answers, KEY(key), 0, answer);
    } else if (callee && answer->is_listed) {
        ask_about_texts(survey, answer, call_tree(call));
    }
    return answer;
}

bool never_returns(const Survey *survey, const Call *call) {
    Value tree = object_value(call_tree(call));
    Value answer = survey->trackers.count && call_tree(call)
                       ? ask_machine(survey->trackers.items[0], "call_never_returns", &tree, 1)
                       : NULL_VALUE;
    bool is_yes = to_boolean(survey->vm, answer);
    release(survey->vm, answer);
    return is_yes;
}

/* A call with an argument for each parameter. */
static Tree *sample_call(AstlVm *vm, const AstlVariable *function) {
    const AstlSource *source = function->source;
    AstlObjectInfo object = {0};
    source->methods->object(source->data, function->info.object, &object);
    AstlTypeInfo type = {0};
    source->methods->type(source->data, object.type, &type);
    size_t count = 0;
    AstlMemberInfo parameter = {0};
    while (source->methods->member(source->data, object.type, count, &parameter))
        count++;
    Tree *call = source_adopt(source, tree_new(vm, symbol(vm, "function_call"), count + 1),
                              &(AstlOrigin){.type = type.target});
    call->children[0] = variable_identifier(vm, function);
    call->children[0]->origin.type = object.type;
    for (size_t i = 0; i < count; i++) {
        source->methods->member(source->data, object.type, i, &parameter);
        call->children[i + 1] =
            hold(source_adopt(source, tree_new(vm, symbol(vm, "computed_value"), 0),
                              &(AstlOrigin){.type = parameter.type}));
    }
    return call;
}

Answer *answer_for_function(Survey *survey, const AstlVariable *function) {
    if (!function->info.name || !function->info.object)
        return NULL;
    Answer *answer = map_get(&survey->answers, KEY(function), 0);
    if (!answer) {
        answer = new_answer(
            survey, &(CallSite){.callee = function, .tree = sample_call(survey->vm, function)});
        map_put(survey->vm, &survey->answers, KEY(function), 0, answer);
    }
    list_answer(survey, answer);
    return answer;
}
