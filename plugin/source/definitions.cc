#include "source/definitions.h"

#include "cpplib.h"

/* lto1 has no preprocessor. */
extern cpp_reader *parse_in __attribute__((weak));
// NOLINTBEGIN(readability-redundant-declaration)
cpp_options *cpp_get_options(cpp_reader *) __attribute__((weak));
cpp_callbacks *cpp_get_callbacks(cpp_reader *) __attribute__((weak));
const unsigned char *cpp_macro_definition(cpp_reader *, cpp_hashnode *) __attribute__((weak));
void cpp_forall_identifiers(cpp_reader *, cpp_cb, void *) __attribute__((weak));
// NOLINTEND(readability-redundant-declaration)

namespace {

std::vector<std::string> definitions;
bool has_all_definitions;
void (*next_on_undef)(cpp_reader *, location_t, cpp_hashnode *);

/* A C++ module's macro may not have been loaded. */
int note_definition(cpp_reader *reader, cpp_hashnode *name, void *) {
    if (cpp_user_macro_p(name) && name->value.macro)
        definitions.emplace_back(
            reinterpret_cast<const char *>(cpp_macro_definition(reader, name)));
    return 1;
}

void on_undef(cpp_reader *reader, location_t location, cpp_hashnode *name) {
    note_definition(reader, name, nullptr);
    if (next_on_undef)
        next_on_undef(reader, location, name);
}

} // namespace

bool tracks_macros() {
    return cpp_get_options(parse_in)->track_macro_expansion > 0;
}

void watch_macros() {
    next_on_undef = std::exchange(cpp_get_callbacks(parse_in)->undef, &on_undef);
}

/* GCC's hash table has the same order in every run. */
const char *macro_definition(void *, size_t index) {
    if (!std::exchange(has_all_definitions, true))
        cpp_forall_identifiers(parse_in, note_definition, nullptr);
    return index < definitions.size() ? definitions[index].c_str() : nullptr;
}
