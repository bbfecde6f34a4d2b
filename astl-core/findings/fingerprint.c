#include "findings/fingerprint.h"

#include "base/files.h"
#include "base/tokens.h"
#include "findings/places.h"
#include "language/runtime/source_text.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { FEWEST_CONTEXT_TOKENS = 3, MOST_CONTEXT_TOKENS = 24 };

static uint64_t add_text(uint64_t hash, const char *text) {
    return digest(hash, text, strlen(text) + 1);
}

/* Whether the word names a place: FILE:LINE, or the number after "line". */
static bool is_location(const char *text, const char *word, size_t length) {
    static const char line[] = "line ";
    size_t before = sizeof line - 1;
    for (size_t i = 1; i + 1 < length; i++)
        if (word[i] == ':' && isdigit((unsigned char)word[i + 1]) && memchr(word, '.', i))
            return true;
    return isdigit((unsigned char)*word) && (size_t)(word - text) >= before &&
           strncmp(word - before, line, before) == 0;
}

/* Messages quote code as it is laid out, so blanks and brackets do not count. */
static uint64_t add_message(uint64_t hash, const char *text) {
    static const char blanks[] = " \t\r\n";
    for (const char *word = text; *(word += strspn(word, blanks));) {
        size_t length = strcspn(word, blanks);
        for (size_t i = is_location(text, word, length) ? length : 0; i < length; i++)
            if (!strchr("()", word[i]))
                hash = digest(hash, word + i, 1);
        word += length;
    }
    return add_text(hash, "");
}

static uint64_t add_token(uint64_t hash, const Text *text, Token token) {
    Spelling spelling = text_spelling(text, token);
    return digest(hash, spelling.start, spelling.length);
}

/* An edit within a statement's block does not make its head a new fault. */
static uint64_t add_head(uint64_t hash, const Text *text, Span span) {
    Token token = text_token_at(text, span.first), last = text_token_at(text, span.last);
    for (; token >= 0 && token <= last && !text_is(text, token, "{"); token++)
        hash = add_token(hash, text, token);
    return hash;
}

/* A name that a macro makes may hold __LINE__, so there the macro's use stands for it. */
static uint64_t add_owner(AstlVm *vm, uint64_t hash, const Text *text, const Definition *function) {
    if (function && text && site_of(vm, function->tree).macro_count > 0)
        return add_head(hash, text, function->span);
    return add_text(hash, function ? function->name : "");
}

/* Back to the start of the statement, or of the condition that guards it. Further back, a new copy
   of the fault would change the context of the old one. */
static uint64_t digest_of_context(const Text *text, Token start, Token first) {
    uint64_t hash = FIRST_DIGEST;
    for (Token token = first - 1; token >= start && first - token <= MOST_CONTEXT_TOKENS; token--) {
        if (first - token > FEWEST_CONTEXT_TOKENS &&
            (text_is(text, token, ";") || text_is(text, token, "{") || text_is(text, token, "}")))
            break;
        hash = add_token(hash, text, token);
    }
    return hash;
}

const char *fingerprint_of(AstlVm *vm, const AstlFinding *finding) {
    Span span = span_of(vm, (Place){(Tree *)finding->where, finding->at_end});
    const Definition *function = definition_around(vm, span);
    const Text *text = span.file ? tokens_of_file(vm, span.file) : NULL;
    uint64_t fault = add_text(FIRST_DIGEST, finding->id);
    fault = add_owner(vm, fault, text, function);
    /* A rewrite's message quotes its code only if that fits on a line. */
    fault = add_message(fault, finding->is_rewrite ? "" : finding->text);
    fault = add_head(fault, text, span);
    Token first = text_token_at(text, span.first);
    Token start = function ? text_token_at(text, function->span.first) : first;
    uint64_t context = digest_of_context(text, start, first);
    return formatted(vm, "%0*" PRIx64 "-%0*" PRIx64, FAULT_DIGITS, fault, CONTEXT_DIGITS,
                     (context ^ context >> 32) & 0xFFFF);
}

bool is_fingerprint(const char *word) {
    static const char digits[] = "0123456789abcdef";
    return strspn(word, digits) == FAULT_DIGITS && word[FAULT_DIGITS] == '-' &&
           strspn(word + FAULT_DIGITS + 1, digits) == CONTEXT_DIGITS &&
           !word[FAULT_DIGITS + 1 + CONTEXT_DIGITS];
}
