/* The predefined bindings. */
#include "language/runtime/builtins.h"
#include "base/files.h"
#include "language/compile/globals.h"
#include "language/runtime/dict.h"
#include "language/runtime/sandbox.h"
#include "language/runtime/stream.h"
#include "language/runtime/vm.h"

#include <string.h>

extern char **environ;

static void define_natives(Globals *globals, const Native *const *tables, bool are_reserved) {
    for (size_t i = 0; tables[i]; i++)
        for (const Native *native = tables[i]; native->name; native++)
            define_builtin(globals, native->name,
                           object_value(native_new(globals->vm, native, NULL)), are_reserved);
}

/* No shipped file does. */
static bool mentions_environment(AstlVm *vm) {
    const String *name = symbol(vm, "env");
    for (size_t i = 0; i < vm->program.files.count; i++) {
        const RuleFile *file = vm->program.files.items[i];
        for (const Syntax *syntax = file->definitions; syntax && !file->is_shipped;
             syntax = syntax->next)
            if (mentions_name(syntax, name))
                return true;
    }
    return false;
}

static Dict *environment(AstlVm *vm) {
    Dict *variables = dict_new(vm);
    if (vm->host.is_sandboxed || !mentions_environment(vm))
        return variables;
    reach_outside(vm, "env");
    for (char **entry = environ; entry && *entry; entry++) {
        size_t length = strcspn(*entry, "=");
        String *name = intern(vm, *entry, length);
        dict_set(vm, variables, name,
                 object_value(string_of(vm, *entry + length + ((*entry)[length] == '='))));
        drop(vm, name);
    }
    return variables;
}

void define_builtins(Globals *globals) {
    static const Native *const reserved[] = {reserved_value_builtins, reserved_stream_builtins,
                                             reserved_tree_builtins, NULL};
    static const Native *const added[] = {value_builtins,    list_builtins, text_builtins,
                                          format_builtins,   json_builtins, tree_builtins,
                                          renaming_builtins, NULL};
    AstlVm *vm = globals->vm;
    const char *script = vm->program.files.count ? vm->program.files.items[0]->path : "";
    define_natives(globals, reserved, true);
    define_natives(globals, vm->hooks.reserved_builtins, true);
    define_natives(globals, added, false);
    define_natives(globals, vm->hooks.builtins, false);
    define_builtin(globals, "true", boolean_value(true), true);
    define_builtin(globals, "false", boolean_value(false), true);
    define_builtin(globals, "root", NULL_VALUE, true); /* the compiler knows it by name */
    define_builtin(globals, "graph", object_value(hold(vm->graph)), true);
    define_builtin(globals, "env", object_value(environment(vm)), true);
    define_builtin(globals, "cmdname", object_value(string_of(vm, base_name(script))), true);
    define_builtin(globals, "stdin",
                   object_value(stream_wrap(vm, TYPE_ISTREAM, "stdin", vm->host.input)), true);
    define_builtin(globals, "stdout", object_value(hold(vm->output)), true);
    define_builtin(globals, "stderr", object_value(stream_wrap(vm, TYPE_OSTREAM, "stderr", stderr)),
                   true);
}
