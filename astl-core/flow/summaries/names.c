/* The words of a record, and the names by which units know each other's variables. */
#include "flow/summaries/summaries.h"

#include "base/uri.h"
#include "flow/summaries/declarations.h"
#include "language/runtime/vm.h"

#include <string.h>

Words split_fields(AstlVm *vm, const char *text, char separator) {
    Words fields = {0};
    for (const char *end = text; end; text = end + 1) {
        end = strchr(text, separator);
        vector_push(vm, &fields,
                    interned_text(vm, text, end ? (size_t)(end - text) : strlen(text)));
        if (!end)
            break;
    }
    return fields;
}

const char *encoded_word(AstlVm *vm, const char *text) {
    Buffer word = {0};
    buffer_add_text(vm, &word, "");
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at <= ' ' || *at >= 0x7F || strchr("%;(),", *at))
            buffer_format(vm, &word, "%%%02X", *at);
        else
            buffer_add_char(vm, &word, (char)*at);
    }
    return intern_buffer(vm, &word);
}

const char *decoded_word(AstlVm *vm, const char *word) {
    return strchr(word, '%') ? path_of_uri(vm, word) : word;
}

void fail_on_record(AstlVm *vm, const char *name) {
    const char *path = vm->graphs->summaries->path;
    fail(vm, "the summaries file '%s' is damaged at '%s'; run 'astl learn' again",
         path ? path : "being written", name);
}

/* Several functions may each have a static of one name. Those after the first get a number. */
static void name_own_statics(AstlVm *vm) {
    Summaries *summaries = vm->graphs->summaries;
    if (!summaries->unit || !map_add(vm, &summaries->statics, 0, 0))
        return;
    for (size_t i = 0; i < vm->graphs->variables.count; i++) {
        AstlVariable *variable = vm->graphs->variables.items[i];
        if (variable->info.storage != ASTL_STATIC || !variable->info.name ||
            is_summary_source(variable->source))
            continue;
        const char *plain =
            encoded_word(vm, formatted(vm, "%s:%s", summaries->unit, variable->info.name));
        const char *name = plain;
        for (unsigned number = 2; map_get(&summaries->statics, KEY(name), 0); number++)
            name = symbol(vm, formatted(vm, "%s#%u", plain, number))->bytes;
        map_put(vm, &summaries->statics, KEY(name), 0, variable);
        map_put(vm, &summaries->statics, 0, KEY(variable), (void *)name);
    }
}

const char *project_name(AstlVm *vm, const AstlVariable *variable) {
    const AstlVariableInfo *info = &variable->info;
    if (info->storage == ASTL_EXTERNAL && info->name)
        return encoded_word(vm, info->link_name ? info->link_name : info->name);
    name_own_statics(vm);
    return map_get(&vm->graphs->summaries->statics, 0, KEY(variable));
}

AstlVariable *static_named(AstlVm *vm, const char *name) {
    Summaries *summaries = vm->graphs->summaries;
    name_own_statics(vm);
    name = symbol(vm, name)->bytes;
    AstlVariable *variable = map_get(&summaries->statics, KEY(name), 0);
    if (variable)
        return variable;
    const char *own_name = strrchr(name, ':');
    variable = add_variable(summary_source(vm), NULL,
                            &(AstlVariableInfo){.name = own_name ? own_name + 1 : name,
                                                .storage = own_name ? ASTL_STATIC : ASTL_EXTERNAL,
                                                .is_aggregate = true});
    map_put(vm, &summaries->statics, KEY(name), 0, variable);
    map_put(vm, &summaries->statics, 0, KEY(variable), (void *)name);
    return variable;
}
