#include "diagnostics.h"

#include "versions/diagnostics.h"

namespace {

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

std::unique_ptr<auto_diagnostic_group> open_group;

Diagnostic diagnostic_of(const Sites &sites, const AstlFinding &finding) {
    Diagnostic diagnostic = {finding.severity, printable(finding.text),
                             "astl:" + printable(finding.id ? finding.id : ""), finding.cwe};
    for (const AstlEvent *event = finding.events; event < finding.events + finding.event_count;
         event++) {
        AstlSiteId site = site_of(event->where);
        diagnostic.path.push_back({sites.location(site, event->at_end), sites.function(site),
                                   event->depth, printable(event->text)});
    }
    return diagnostic;
}

/* Else GCC would say "At top level". */
void forget_last_function() {
    diagnostic_context_auxiliary_data(global_dc) = nullptr;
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
    Override function(current_function_decl, sites.function(site));
    if (finding.severity != ASTL_NOTE) {
        end_findings();
        open_group = std::make_unique<auto_diagnostic_group>();
    }
    bool loses_patch = finding.patch && !add_fix_its(sites, site, *finding.patch, &where);
    bool was_shown = emit(diagnostic_of(sites, finding), &where);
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
    forget_last_function();
    error_at(location_in_rules(failure.place), "%s", printable(failure.message).c_str());
    for (size_t i = 0; i < failure.caller_count; i++)
        inform(location_in_rules(failure.callers[i].place), "%s",
               printable(failure.callers[i].text).c_str());
}

void report_rule_warning(const AstlError &warning) {
    Override function(current_function_decl, NULL_TREE);
    Override strict(makes_warnings_errors(), false);
    forget_last_function();
    warning_at(location_in_rules(warning.place), 0, "%s", printable(warning.message).c_str());
}

void report_problem(const std::string &text) {
    error_at(UNKNOWN_LOCATION, "astl: %s", printable(text.c_str()).c_str());
}
