/* A plugin cannot add -W options, but it can stand in for the hook that names them. That puts an id
 * into the text, and into GCC's JSON, SARIF and HTML. From GCC 14 on the hook is private and has no
 * getter, so this file alone is compiled with -fno-access-control. */
#include "versions/diagnostics.h"

#if BUILDING_GCC_VERSION >= 16000
#include "diagnostics/metadata.h"
#include "diagnostics/sink.h"
#include "simple-diagnostic-path.h"
#elif BUILDING_GCC_VERSION >= 15000
#include "diagnostic-format.h"
#include "diagnostic-metadata.h"
#include "simple-diagnostic-path.h"
#else
#include "diagnostic-metadata.h"
#include "diagnostic-path.h"
#endif

namespace {

#if BUILDING_GCC_VERSION >= 16000
using Kind = diagnostics::kind;
using Info = diagnostics::diagnostic_info;
using Metadata = diagnostics::metadata;
using OptionId = diagnostics::option_id;
using OptionManager = diagnostics::option_id_manager;
const Kind NOTE_KIND = Kind::note, WARNING_KIND = Kind::warning, ERROR_KIND = Kind::error;
#else
using Kind = diagnostic_t;
using Info = diagnostic_info;
using Metadata = diagnostic_metadata;
const Kind NOTE_KIND = DK_NOTE, WARNING_KIND = DK_WARNING, ERROR_KIND = DK_ERROR;
#if BUILDING_GCC_VERSION >= 15000
using OptionId = diagnostic_option_id;
using OptionManager = diagnostic_option_manager;
#endif
#endif

const char *shown_option;

#if BUILDING_GCC_VERSION >= 15000
class OptionNamer final : public OptionManager {
  public:
    int option_enabled_p(OptionId) const override {
        return 1;
    }
    char *make_option_name(OptionId, Kind, Kind) const override {
        return xstrdup(shown_option);
    }
    char *make_option_url(OptionId) const override {
        return nullptr;
    }
};

OptionManager *own_option_hook() {
    static OptionNamer namer;
    return &namer;
}
#else
template <typename Context> char *name_option(Context *, int, Kind, Kind) {
    return xstrdup(shown_option);
}

auto own_option_hook() {
    return &name_option<std::conditional_t<BUILDING_GCC_VERSION >= 14000, const diagnostic_context,
                                           diagnostic_context>>;
}
#endif

auto &option_hook() {
#if BUILDING_GCC_VERSION >= 16000
    return global_dc->m_option_id_mgr;
#elif BUILDING_GCC_VERSION >= 15000
    return global_dc->m_option_mgr;
#elif BUILDING_GCC_VERSION >= 14000
    return global_dc->m_option_callbacks.m_make_option_name_cb;
#else
    return global_dc->option_name;
#endif
}

bool &shows_option() {
#if BUILDING_GCC_VERSION >= 14000
    return global_dc->m_show_option_requested;
#else
    return global_dc->show_option_requested;
#endif
}

/* Before GCC 15, nothing better than a missing hook tells JSON and SARIF from text. */
bool prints_text() {
#if BUILDING_GCC_VERSION >= 16000
    return global_dc->m_sinks.is_empty() || global_dc->get_sink(0).follows_reference_printer_p();
#elif BUILDING_GCC_VERSION >= 15000
    return global_dc->m_output_sinks.is_empty() ||
           global_dc->get_output_format(0).follows_reference_printer_p();
#elif BUILDING_GCC_VERSION >= 14000
    return global_dc->m_print_path != nullptr;
#else
    return global_dc->print_path != nullptr;
#endif
}

struct Path {
    pretty_printer printer;
#if BUILDING_GCC_VERSION >= 16000
    tree_logical_location_manager functions;
    simple_diagnostic_path events{functions, &printer};
#else
    simple_diagnostic_path events{&printer};
#endif
};

bool report(Kind kind, rich_location *where, const Metadata *metadata, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Info info;
    diagnostic_set_info_translated(&info, format, &arguments, where, kind);
#if BUILDING_GCC_VERSION >= 16000
    info.m_metadata = metadata;
#else
    info.metadata = metadata;
#endif
    bool was_shown = diagnostic_report_diagnostic(global_dc, &info);
    va_end(arguments);
    return was_shown;
}

} // namespace

bool &inhibits_warnings() {
#if BUILDING_GCC_VERSION >= 14000
    return global_dc->m_inhibit_warnings;
#else
    return global_dc->dc_inhibit_warnings;
#endif
}

bool &makes_warnings_errors() {
#if BUILDING_GCC_VERSION >= 14000
    return global_dc->m_warning_as_error_requested;
#else
    return global_dc->warning_as_error_requested;
#endif
}

bool emit(const Diagnostic &diagnostic, rich_location *where) {
    if (diagnostic.severity == ASTL_NOTE)
        return report(NOTE_KIND, where, nullptr, "%s", diagnostic.text.c_str());
    Path path;
    for (const PathEvent &event : diagnostic.path)
        path.events.add_event(event.location, event.function, event.depth, "%s",
                              event.text.c_str());
    where->set_path(diagnostic.path.empty() ? nullptr : &path.events);
    Metadata metadata;
    metadata.add_cwe(diagnostic.cwe);
    std::string text = diagnostic.text + (prints_text() ? "" : " [" + diagnostic.option + "]");
    Override shown(shown_option, diagnostic.option.c_str());
    Override hook(option_hook(), own_option_hook());
    Override shows(shows_option(), prints_text());
    Override strict(makes_warnings_errors(),
                    makes_warnings_errors() && diagnostic.severity == ASTL_WARNING);
    bool was_shown = report(diagnostic.severity == ASTL_ERROR ? ERROR_KIND : WARNING_KIND, where,
                            &metadata, "%s", text.c_str());
    where->set_path(nullptr);
    return was_shown;
}
