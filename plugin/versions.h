/* All that differs between versions of GCC. Included by gcc.h. */
#ifndef PLUGIN_VERSIONS_H
#define PLUGIN_VERSIONS_H

#include "bversion.h"

/* GCC tells its JSON output from its text output by nothing better than a missing hook. */
inline bool diagnostics_are_json() {
    return global_dc->print_path == nullptr;
}

/* A call that -ftrivial-auto-var-init adds, which is no initialisation by the program. */
inline bool is_automatic_initialiser(const gimple *statement) {
#if BUILDING_GCC_VERSION >= 12000
    return gimple_call_internal_p(statement, IFN_DEFERRED_INIT);
#else
    (void)statement;
    return false;
#endif
}

#endif
