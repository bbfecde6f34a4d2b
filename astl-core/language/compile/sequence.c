/* The subnodes of a pattern, among which any number of sequences may stand. Each sequence but the
 * last is a choice: it starts empty, and grows by one part on each retry. */
#include "language/compile/matcher.h"

/* The index of a part: `offset`, plus a register's value if there is one. */
typedef struct Cursor {
    int offset;
    bool has_base;
    Register base;
} Cursor;

static int count_singles(const Syntax *subnodes) {
    int count = 0;
    for (; subnodes; subnodes = subnodes->next)
        count += subnodes->kind != SYNTAX_SPLICE;
    return count;
}

static const Syntax *next_sequence(const Syntax *subnodes) {
    while (subnodes && subnodes->kind != SYNTAX_SPLICE)
        subnodes = subnodes->next;
    return subnodes;
}

static Register load_cursor(Compiler *compiler, Cursor cursor, int shift) {
    Register index = reserve(compiler);
    emit(compiler, cursor.has_base ? OP_ADD_CONSTANT : OP_INTEGER, index, cursor.base,
         cursor.offset + shift);
    return index;
}

/* Up to the next sequence. Returns the cursor behind them. */
static Cursor match_singles(Matcher *matcher, const Syntax *subnodes, Register subject,
                            Cursor cursor) {
    for (; subnodes && subnodes->kind != SYNTAX_SPLICE; subnodes = subnodes->next) {
        if (subnodes->kind != SYNTAX_ANY) {
            Register part = reserve(matcher->compiler);
            Instruction *load = emit(matcher->compiler, OP_PART, part, subject, cursor.offset);
            load->flag = cursor.has_base;
            load->d = cursor.base;
            match_pattern(matcher, subnodes, part);
        }
        cursor.offset++;
    }
    return cursor;
}

/* Returns the register with the index behind the sequence. */
static Register choose_end(Matcher *matcher, const Syntax *sequence, Register subject,
                           Cursor start) {
    Compiler *compiler = matcher->compiler;
    Register limit = reserve(compiler);
    emit(compiler, OP_COUNT_PARTS, limit, subject, -count_singles(sequence));
    if (!next_sequence(sequence->next))
        return limit;
    Register end = load_cursor(compiler, start, -1);
    Label *longer = label_new(matcher);
    place_label(matcher, longer);
    emit(compiler, OP_ADD_CONSTANT, end, end, 1);
    emit_check(matcher, OP_JUMP_LESS, limit, end)->flag = true;
    matcher->retry = longer;
    return end;
}

static void match_sequence(Matcher *matcher, const Syntax *pattern, Register subject, Cursor start,
                           Register end) {
    if (pattern->kind == SYNTAX_ANY)
        return;
    Compiler *compiler = matcher->compiler;
    Register list = load_cursor(compiler, start, 0);
    emit(compiler, OP_PARTS, list, subject, end)->d = list;
    Register outer = matcher->sequence;
    matcher->sequence = list;
    match_pattern(matcher, pattern, list);
    matcher->sequence = outer;
}

/* Whether the single parts behind a sequence may need it. If not, its list is made only once they
   have matched, which keeps a search through a long node linear. */
static bool is_needed_early(const Matcher *matcher, const Syntax *sequence) {
    if (argument_for(matcher->expansion, sequence->first->name))
        return true;
    for (const Syntax *single = sequence->next; single && single->kind != SYNTAX_SPLICE;
         single = single->next)
        if (mentions_name(single, sequence->first->name))
            return true;
    return false;
}

void match_parts(Matcher *matcher, const Syntax *subnodes, Register subject) {
    const Syntax *sequence = next_sequence(subnodes);
    int singles = count_singles(subnodes);
    if (singles > UINT16_MAX)
        fail_in_file(matcher->compiler, matcher->compiler->offset,
                     "this has more than the limit of %d subnodes", UINT16_MAX);
    trace_check(matcher, TRACE_ARITY, subject);
    if (singles > 0 || !sequence)
        emit_check(matcher, OP_HAS_PARTS, subject, singles)->flag = sequence != NULL;
    Cursor cursor = match_singles(matcher, subnodes, subject, (Cursor){0});
    for (; sequence; sequence = next_sequence(sequence->next)) {
        if (!sequence->next && sequence->first->kind == SYNTAX_ANY)
            return;
        Cursor start = cursor;
        Register end = choose_end(matcher, sequence, subject, start);
        bool is_early = is_needed_early(matcher, sequence);
        if (is_early)
            match_sequence(matcher, sequence->first, subject, start, end);
        cursor = match_singles(matcher, sequence->next, subject, (Cursor){0, true, end});
        if (!is_early)
            match_sequence(matcher, sequence->first, subject, start, end);
    }
}
