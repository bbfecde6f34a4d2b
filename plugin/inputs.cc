#include "inputs.h"

#include "cpplib.h"

/* lto1 has no preprocessor, and the header that declares deps_add_dep is not shipped. */
extern cpp_reader *parse_in __attribute__((weak));
// NOLINTBEGIN(readability-redundant-declaration)
cpp_callbacks *cpp_get_callbacks(cpp_reader *) __attribute__((weak));
class mkdeps *cpp_get_deps(cpp_reader *) __attribute__((weak));
// NOLINTEND(readability-redundant-declaration)
void deps_add_dep(class mkdeps *, const char *) __attribute__((weak));

bool lists_dependencies() {
    return cpp_get_deps(parse_in) != nullptr;
}

void add_dependency(const char *path) {
    if (lists_dependencies())
        deps_add_dep(cpp_get_deps(parse_in), path);
}

void pass_over_precompiled_headers() {
    cpp_get_callbacks(parse_in)->valid_pch = nullptr;
}

Vector<AstlInput> files_read() {
    Vector<AstlInput> files = {{main_input_filename, false}};
    for (unsigned i = 0; i < LINEMAPS_ORDINARY_USED(line_table); i++) {
        const line_map_ordinary *map = LINEMAPS_ORDINARY_MAP_AT(line_table, static_cast<int>(i));
        if (map->reason == LC_ENTER && LINEMAP_FILE(map))
            files.push_back({LINEMAP_FILE(map), LINEMAP_SYSP(map) != 0});
    }
    return files;
}
