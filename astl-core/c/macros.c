#include "c/macros.h"

#include "language/runtime/tree.h"
#include "language/runtime/vm.h"

#include <string.h>

Macros macros_of_source(const AstlSource *source) {
    AstlVm *vm = source->vm;
    Macros macros = {.vm = vm};
    const char *(*next)(void *, size_t) = source->methods->macro;
    const char *definition;
    for (size_t i = 0; next && (definition = next(source->data, i)); i++) {
        size_t length = strcspn(definition, "( ");
        const String *name = pin(vm, intern(vm, definition, length));
        Macro *macro = ARENA_NEW(vm, lasting_arena(vm), Macro);
        macro->earlier = map_get(&macros.by_name, KEY(name), 0);
        macro->definition = arena_text(vm, lasting_arena(vm), definition + length);
        map_put(vm, &macros.by_name, KEY(name), 0, macro);
    }
    return macros;
}

Macro *find_macro(const Macros *macros, Spelling name) {
    String *key = intern(macros->vm, name.start, name.length);
    Macro *macro = map_get(&macros->by_name, KEY(key), 0);
    drop(macros->vm, key);
    return macro;
}

void macros_free(Macros *macros) {
    map_free(macros->vm, &macros->by_name);
}
