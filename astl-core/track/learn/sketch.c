/* A body names the functions that it calls by their position in its line of the index. So an inline
 * function has the same bytes in every unit, and is summarised once. */
#include "track/learn/sketch.h"

#include "c/grammar.h"
#include "c/spelling.h"
#include "flow/summaries/pointers.h"
#include "flow/unit/archive.h"
#include "language/runtime/source_text.h"
#include "track/explore/call.h"
#include "track/explore/names.h"
#include "track/learn/callees.h"
#include "track/learn/stores.h"
#include "track/learn/uses.h"
#include "track/summary/statics.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_LABEL = 60 };

typedef enum StaticKind { NAMED, CONSTANT, LITERAL, CALLEE, STATIC_KINDS } StaticKind;

typedef struct Sketcher {
    Survey *survey;
    AstlFunction *function;
    VECTOR(const AstlVariable *) statics;
    Words callees;
    Map seen;
    bool is_nested; /* it uses another function's variables */
} Sketcher;

static void note_static(const AstlOperand *operand, bool is_target, void *data) {
    (void)is_target;
    Sketcher *sketcher = data;
    const AstlVariable *variable = operand->variable;
    sketcher->is_nested |= variable->owner && variable->owner != sketcher->function;
    if (!variable->owner && map_add(sketcher->survey->vm, &sketcher->seen, KEY(variable), 0))
        vector_push(sketcher->survey->vm, &sketcher->statics, variable);
}

static size_t callee_number(Sketcher *sketcher, const char *name) {
    for (size_t i = 0; i < sketcher->callees.count; i++)
        if (strcmp(sketcher->callees.items[i], name) == 0)
            return i;
    vector_push(sketcher->survey->vm, &sketcher->callees, name);
    return sketcher->callees.count - 1;
}

/* A number that never changes, such as a flag for debugging. */
static bool is_constant_number(const Survey *survey, const AstlVariable *variable) {
    const AstlVariableInfo *info = &variable->info;
    const InitialValue *value = variable->initial_values;
    return info->has_initial_value && !info->is_aggregate &&
           (!value || value->value.kind == ASTL_CONSTANT) &&
           (info->is_read_only || (info->storage == ASTL_STATIC && !info->is_addressed &&
                                   !is_written_in_unit(&survey->run, variable)));
}

static void write_static(Sketcher *sketcher, Archive *archive, const AstlVariable *variable) {
    AstlVm *vm = archive->vm;
    const char *name = project_name(vm, variable);
    const Answer *answer = map_get(&sketcher->survey->answers, KEY(variable), 0);
    if (variable->info.is_function && !answer)
        answer = answer_for_function(sketcher->survey, variable);
    if (answer && answer->name) {
        transfer_number(archive, CALLEE);
        transfer_number(archive, callee_number(sketcher, answer->name));
    } else if (is_constant_number(sketcher->survey, variable)) {
        transfer_number(archive, CONSTANT);
        transfer_number(archive, variable->info.size);
        transfer_signed(archive,
                        variable->initial_values ? variable->initial_values->value.offset : 0);
    } else if (transfer_number(archive, name ? NAMED : LITERAL) == NAMED) {
        transfer_text(archive, name);
    }
    introduce(archive, VARIABLES, KEY(variable));
}

static AstlVariable *read_static(Archive *archive, AstlVariable *const *callees, size_t count) {
    AstlVm *vm = archive->vm;
    StaticKind kind = transfer_index(archive, 0, STATIC_KINDS);
    if (kind == CALLEE)
        return callees[transfer_index(archive, 0, count)];
    if (kind == NAMED)
        return static_named(vm, transfer_text(archive, NULL));
    AstlVariable *variable =
        add_variable(archive->source, NULL,
                     &(AstlVariableInfo){.storage = kind == LITERAL ? ASTL_LITERAL : ASTL_STATIC,
                                         .is_read_only = true,
                                         .has_initial_value = kind == CONSTANT});
    if (kind == CONSTANT) {
        InitialValue value = {.size = (uint32_t)transfer_number(archive, 0)};
        value.value = (AstlOperand){.kind = ASTL_CONSTANT, .offset = transfer_signed(archive, 0)};
        variable->info.size = value.size;
        variable->initial_values = arena_copy(vm, lasting_arena(vm), &value, sizeof value);
    }
    return variable;
}

/* A member's spelling names a lock in messages, and a text may matter to a user's rule. */
static const char *label_of(AstlVm *vm, Tree *argument, const Answer *callee) {
    const Tree *named = pointee_name(argument);
    bool is_text =
        has_name(named, "string_literal") && callee->flags & IS_RECORDED && !callee->role.thing;
    if (!is_text && !has_name(named, "->") && !has_name(named, ".") && !has_name(named, "[]"))
        return NULL;
    Buffer text = {0};
    add_spelling(vm, &text, named);
    const char *label = intern_buffer(vm, &text);
    return strlen(label) <= LONGEST_LABEL ? label : NULL;
}

/* What the trees would have told about a call. */
static void write_call(Sketcher *sketcher, Archive *archive, const Call *call) {
    AstlVm *vm = archive->vm;
    Answer *answer = answer_for_call(sketcher->survey, call);
    answer->calls++;
    transfer_flag(archive, never_returns(sketcher->survey, call));
    if (call->info.callee.kind != ASTL_ADDRESS) {
        PointerNames names = names_of_call(vm, call);
        const char *name = answer->name ? answer->name
                                        : formatted(vm, "%s,%s", names.exact ? names.exact : "",
                                                    names.general ? names.general : "");
        transfer_number(archive, callee_number(sketcher, name));
        transfer_text(archive, answer->signature);
    }
    for (size_t i = 0; i < call->info.argument_count; i++) {
        transfer_number(archive, argument_extent(vm, &(CallSite){.call = call}, i));
        transfer_text(archive, label_of(vm, call->info.arguments[i].written, answer));
    }
}

static void read_call(Archive *archive, Call *call, AstlVariable *const *callees, size_t count) {
    AstlVm *vm = archive->vm;
    const AstlVariable *callee = call->info.callee.variable;
    call->info.never_returns |= transfer_flag(archive, false);
    if (call->info.callee.kind != ASTL_ADDRESS) {
        callee = callees[transfer_index(archive, 0, count)];
        Declaration by_type = {.signature = transfer_text(archive, NULL)};
        call->pointee = arena_copy(vm, lasting_arena(vm), callee, sizeof *callee);
        if (!callee->declaration)
            call->pointee->declaration =
                arena_copy(vm, lasting_arena(vm), &by_type, sizeof by_type);
    }
    call->summary = callee && may_have_summary(call) ? callee->summary : NULL;
    uint32_t *extents =
        arena_alloc(vm, lasting_arena(vm), (call->info.argument_count + 1) * sizeof *extents);
    call->extents = extents;
    for (size_t i = 0; i < call->info.argument_count; i++) {
        extents[i] = (uint32_t)transfer_number(archive, 0);
        const char *label = transfer_text(archive, NULL);
        ((AstlOperand *)call->info.arguments)[i].written = label ? label_tree(vm, label, 0) : NULL;
    }
}

/* A `size_t` holds no pointer, whatever its size. A plain `long` may. */
static void write_parameter(Archive *archive, const AstlVariable *parameter) {
    const AstlSource *source = parameter->source;
    AstlObjectInfo object = {0};
    if (parameter->info.object)
        source->methods->object(source->data, parameter->info.object, &object);
    AstlTypeInfo type = type_with_id(archive->vm, source, object.type);
    const char *target = type_with_id(archive->vm, source, type.target).kind;
    transfer_flag(archive, strcmp(type.kind, "floating") == 0 ||
                               (strcmp(type.kind, "integer") == 0 && type.typedef_name &&
                                !strstr(type.typedef_name, "ptr")));
    transfer_flag(archive, is_name_among(target, "integer boolean enum floating pointer"));
}

static Archive open_archive(AstlVm *vm, AstlSource *source) {
    return (Archive){.vm = vm,
                     .source = source,
                     .path = "in the cache",
                     .format = UNIT_FORMAT,
                     .omits_trees = true};
}

AstlFunction *read_sketch(AstlVm *vm, Bytes body, AstlVariable *const *callees, size_t count) {
    Archive archive = open_archive(vm, summary_source(vm));
    archive.is_reading = true;
    archive.at = (const unsigned char *)body.start;
    archive.end = archive.at + body.length;
    introduce(&archive, VARIABLES,
              KEY(add_variable(archive.source, NULL, &(AstlVariableInfo){.is_function = true})));
    for (size_t statics = transfer_count(&archive, 0); statics > 0; statics--)
        introduce(&archive, VARIABLES, KEY(read_static(&archive, callees, count)));
    AstlFunction *function = transfer_lone_function(&archive, NULL);
    for (size_t i = 0; i < function->parameters.count; i++) {
        function->parameters.items[i]->info.is_number |= transfer_flag(&archive, false);
        function->parameters.items[i]->points_to_scalar = transfer_flag(&archive, false);
    }
    for (size_t i = 0; i < function->calls.count; i++)
        read_call(&archive, function->calls.items[i], callees, count);
    archive_free(&archive);
    return function;
}

static bool is_header(const char *path) {
    const char *suffix = suffix_of(path);
    return !*suffix || suffix[1] == 'h' || suffix[1] == 'i' || suffix[1] == 't' || suffix[1] == 'H';
}

static void add_function_line(const Sketcher *sketcher, Buffer *index, Bytes body, size_t offset) {
    AstlVm *vm = sketcher->survey->vm;
    const AstlVariable *own = sketcher->function->symbol;
    const AstlSource *source = own->source;
    AstlSiteInfo site = site_of(vm, sketcher->function->definition);
    const char *file = site.file ? encoded_word(vm, base_name(site.file)) : "-";
    const char *linkage = is_header(file) || site.in_system_header ? "inline" : "external";
    AstlObjectInfo object = {.name = own->info.name};
    AstlTypeInfo type = {0};
    if (own->info.object)
        source->methods->object(source->data, own->info.object, &object);
    const char *shown =
        encoded_word(vm, object.qualified_name ? object.qualified_name : object.name);
    if (object.type)
        source->methods->type(source->data, object.type, &type);
    buffer_format(vm, index, FUNCTION_LINE "\t%s\t%s\t%s\t%s\t%s\t%016" PRIx64 "\t%zu\t%zu\t",
                  project_name(vm, own), shown, file, type_word(vm, source, type.target),
                  own->info.storage == ASTL_EXTERNAL ? linkage : "static",
                  digest(FIRST_DIGEST, body.start, body.length), offset, body.length);
    for (size_t i = 0; i < sketcher->callees.count; i++)
        buffer_format(vm, index, "%s%s", i ? " " : "", sketcher->callees.items[i]);
    buffer_add_char(vm, index, '\n');
}

static void sketch_function(Survey *survey, AstlFunction *function, Buffer *index, Buffer *bodies) {
    AstlVm *vm = survey->vm;
    Sketcher sketcher = {.survey = survey, .function = function};
    for (size_t i = 0; i < function->nodes.count; i++)
        visit_operands(function->nodes.items[i], note_static, &sketcher);
    if (!sketcher.is_nested && project_name(vm, function->symbol)) {
        Archive archive = open_archive(vm, function->source);
        introduce(&archive, VARIABLES, KEY(function->symbol));
        transfer_number(&archive, sketcher.statics.count);
        for (size_t i = 0; i < sketcher.statics.count; i++)
            write_static(&sketcher, &archive, sketcher.statics.items[i]);
        transfer_lone_function(&archive, function);
        for (size_t i = 0; i < function->parameters.count; i++)
            write_parameter(&archive, function->parameters.items[i]);
        for (size_t i = 0; i < function->calls.count; i++)
            write_call(&sketcher, &archive, function->calls.items[i]);
        Bytes body = {archive.written.items, archive.written.count};
        add_function_line(&sketcher, index, body, bodies->count);
        buffer_add(vm, bodies, body.start, body.length);
        archive_free(&archive);
    }
    vector_free(vm, &sketcher.statics);
    vector_free(vm, &sketcher.callees);
    map_free(vm, &sketcher.seen);
}

void sketch_unit(AstlVm *vm, Tree *root, Buffer *index, Buffer *bodies) {
    const Graphs *graphs = vm->graphs;
    AstlTarget target = target_of(vm, root);
    buffer_format(vm, index, UNIT_LINE "\t%d\t%d\n", target.pointer_size, target.int_size);
    name_unit(vm, root);
    Survey survey;
    open_survey(&survey, vm, root);
    for (size_t i = 0; i < graphs->linked.count; i++) {
        survey_function_statics(&survey.run, graphs->linked.items[i]);
        for (size_t k = 0; k < graphs->linked.items[i]->calls.count; k++)
            answer_for_call(&survey, graphs->linked.items[i]->calls.items[k]);
    }
    for (size_t i = 0; i < graphs->linked.count; i++) {
        sketch_function(&survey, graphs->linked.items[i], index, bodies);
        list_uses(&survey, graphs->linked.items[i], index);
    }
    list_stores(&survey, index);
    map_free(vm, &survey.run.statics);
    map_free(vm, &survey.run.shapes);
    close_survey(&survey, index);
}
