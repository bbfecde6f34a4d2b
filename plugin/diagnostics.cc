#include "diagnostics.h"

#include "diagnostic-metadata.h"
#include "diagnostic-path.h"

namespace {

/* Gives a variable another value until the end of the scope. */
template <typename T> class Override {
  public:
    Override(T &variable, T value) : variable(variable), saved(variable) {
        variable = value;
    }
    Override(const Override &) = delete;
    Override &operator=(const Override &) = delete;
    ~Override() {
        variable = saved;
    }

  private:
    T &variable;
    T saved;
};

AstlSiteId site_of(const AstlTree *node) {
    return node ? astl_tree_origin(node).site : 0;
}

/* JSON must be valid UTF-8, and a terminal should get no control codes from a rule's text. */
std::string printable(const char *text) {
    std::string result;
    for (const char *at = text; *at;) {
        auto lead = static_cast<unsigned char>(*at);
        int length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC2 ? 2 : 1;
        bool is_valid = lead < 0x80 ? !ISCNTRL(lead) || lead == '\n' || lead == '\t'
                                    : length > 1 && lead < 0xF5;
        for (int i = 1; i < length && is_valid; i++)
            is_valid = (at[i] & 0xC0) == 0x80;
        char escape[8];
        snprintf(escape, sizeof escape, "\\x%02x", lead);
        result += is_valid ? std::string(at, length) : escape;
        at += is_valid ? length : 1;
    }
    return result;
}

class Event final : public diagnostic_event {
  public:
    Event(const Sites &sites, const AstlEvent &event)
        : location(sites.location(site_of(event.where), event.at_end)),
          function(sites.function(site_of(event.where))), depth(event.depth),
          text(printable(event.text)) {}
    location_t get_location() const override {
        return location;
    }
    tree get_fndecl() const override {
        return function;
    }
    int get_stack_depth() const override {
        return depth;
    }
    label_text get_desc(bool) const override {
        return label_text::borrow(text.c_str());
    }

  private:
    location_t location;
    tree function;
    int depth;
    std::string text;
};

class Path final : public diagnostic_path {
  public:
    Path(const Sites &sites, const AstlFinding &finding) {
        for (size_t i = 0; i < finding.event_count; i++)
            events.emplace_back(sites, finding.events[i]);
    }
    unsigned num_events() const override {
        return events.size();
    }
    const diagnostic_event &get_event(int index) const override {
        return events[index];
    }

  private:
    Vector<Event> events;
};

std::unique_ptr<auto_diagnostic_group> open_group;

/* A plugin cannot add -W options, but it can name the option that GCC prints. */
const char *shown_option;

char *option_name(diagnostic_context *, int, diagnostic_t, diagnostic_t) {
    return xstrdup(shown_option);
}

bool emit(diagnostic_t kind, rich_location *where, const diagnostic_metadata *metadata,
          const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diagnostic_info diagnostic;
    diagnostic_set_info_translated(&diagnostic, format, &arguments, where, kind);
    diagnostic.metadata = metadata;
    bool was_shown = diagnostic_report_diagnostic(global_dc, &diagnostic);
    va_end(arguments);
    return was_shown;
}

bool emit_with_id(const AstlFinding &finding, rich_location *where) {
    std::string option = "astl:" + printable(finding.id ? finding.id : "");
    std::string text = printable(finding.text);
    if (diagnostics_are_json())
        text += " [" + option + "]";
    diagnostic_metadata metadata;
    metadata.add_cwe(finding.cwe);
    Override shown(shown_option, option.c_str());
    Override namer(global_dc->option_name, &option_name);
    Override shows(global_dc->show_option_requested, !diagnostics_are_json());
    Override strict(global_dc->warning_as_error_requested,
                    global_dc->warning_as_error_requested && finding.severity == ASTL_WARNING);
    return emit(finding.severity == ASTL_ERROR ? DK_ERROR : DK_WARNING, where, &metadata, "%s",
                text.c_str());
}

/* GCC shows all of a diagnostic's fix-its or none. Returns whether it will. */
bool add_fix_its(const Sites &sites, AstlSiteId site, const AstlPatch &patch,
                 rich_location *where) {
    Vector<source_range> ranges;
    for (const AstlEdit *edit = patch.edits; edit < patch.edits + patch.edit_count; edit++) {
        AstlPoint last = {edit->end.line, std::max(edit->first.column, edit->end.column - 1)};
        ranges.push_back({sites.location_at(site, edit->first), sites.location_at(site, last)});
        if (!ranges.back().m_start || !ranges.back().m_finish)
            return false;
    }
    for (size_t i = 0; i < patch.edit_count; i++) {
        const AstlEdit &edit = patch.edits[i];
        if (edit.first.column == edit.end.column)
            where->add_fixit_insert_before(ranges[i].m_start, edit.text);
        else
            where->add_fixit_replace(ranges[i], edit.text);
    }
    return !where->seen_impossible_fixit_p();
}

location_t location_in_rules(AstlRulePlace place) {
    if (!place.file)
        return UNKNOWN_LOCATION;
    /* At depth 0 the file is not "included from" anywhere. The map keeps the name for ever. */
    Override depth(line_table->depth, 0U);
    linemap_add(line_table, LC_ENTER, false, xstrdup(place.file), place.line);
    linemap_line_start(line_table, place.line, place.byte_column + 1);
    return linemap_position_for_column(line_table, place.byte_column);
}

} // namespace

bool report_finding(const Sites &sites, const AstlFinding &finding) {
    AstlSiteId site = site_of(finding.where);
    rich_location where(line_table, sites.location(site, finding.at_end));
    if (finding.severity == ASTL_NOTE) {
        Override function(current_function_decl, sites.function(site));
        return emit(DK_NOTE, &where, nullptr, "%s", printable(finding.text).c_str());
    }
    end_findings();
    open_group = std::make_unique<auto_diagnostic_group>();
    Path path(sites, finding);
    if (finding.event_count > 0)
        where.set_path(&path);
    Override function(current_function_decl, sites.function(site));
    bool loses_patch = finding.patch && !add_fix_its(sites, site, *finding.patch, &where);
    bool was_shown = emit_with_id(finding, &where);
    if (was_shown && loses_patch)
        inform(where.get_loc(), "%s",
               "GCC cannot show this fix as a fix-it; 'astl fix' can make it");
    return was_shown;
}

void end_findings() {
    open_group.reset();
}

void report_rule_error(const AstlError &failure) {
    if (!failure.place.file && failure.caller_count == 0) {
        report_problem(failure.message);
        return;
    }
    auto_diagnostic_group group;
    Override function(current_function_decl, NULL_TREE);
    /* Else GCC would say "At top level". */
    diagnostic_set_last_function(global_dc, static_cast<diagnostic_info *>(nullptr));
    error_at(location_in_rules(failure.place), "%s", printable(failure.message).c_str());
    for (size_t i = 0; i < failure.caller_count; i++)
        inform(location_in_rules(failure.callers[i].place), "%s",
               printable(failure.callers[i].text).c_str());
}

void report_rule_warning(const AstlError &warning) {
    Override function(current_function_decl, NULL_TREE);
    Override strict(global_dc->warning_as_error_requested, false);
    diagnostic_set_last_function(global_dc, static_cast<diagnostic_info *>(nullptr));
    warning_at(location_in_rules(warning.place), 0, "%s", printable(warning.message).c_str());
}

void report_problem(const std::string &text) {
    error_at(UNKNOWN_LOCATION, "astl: %s", printable(text.c_str()).c_str());
}
