#include "cli/project/skim.h"

#include "base/map.h"
#include "language/runtime/heap.h"
#include "language/runtime/vm.h"

#include <string.h>

/* Where in the C code a token stands. */
typedef struct Nesting {
    int braces;   /* and square brackets, since an array's length may be a call */
    int linkages; /* those of `extern "C" {`, which hold declarations */
    bool is_in_initializer;
} Nesting;

typedef struct Outliner {
    AstlVm *vm;
    Role role;
    Skim skim;
    Spelling token; /* empty at the end of a line */
    Map listed;     /* the skim's words, as a set */
    size_t directives;
    bool is_in_guard, follows_string;
    Nesting nesting;
    VECTOR(Nesting) conditionals; /* each branch starts as the first did */
} Outliner;

static bool is(Spelling token, const char *text) {
    return token.length == strlen(text) && memcmp(token.start, text, token.length) == 0;
}

static const String *kept(AstlVm *vm, Spelling token) {
    return pin(vm, intern(vm, token.start, token.length));
}

/* A raw string would hide where comments start, and `\u00e9` spells a name in a second way. */
static Spelling advance(Outliner *o) {
    Spelling left = o->token;
    o->token = text_scan_on_line(left.start + left.length);
    const char *end = o->token.start + o->token.length;
    if (o->token.length && (*o->token.start == '\\' || (end[-1] == 'R' && *end == '"') ||
                            (*o->token.start != '"' && strncmp(o->token.start + 1, "R\"", 2) == 0)))
        o->skim.is_partial = true;
    return left;
}

static bool is_in_code(const Outliner *o) {
    return o->role == AS_CODE || o->nesting.braces > 0 || o->nesting.is_in_initializer;
}

static void note_word(Outliner *o, Spelling token, bool is_code) {
    const String *word = spelling_is_word(token) ? kept(o->vm, token) : NULL;
    if (word && map_add(o->vm, &o->listed, KEY(word), is_code))
        vector_push(o->vm, is_code ? &o->skim.code : &o->skim.declarations, word);
}

static void note_nesting(Outliner *o, Spelling token) {
    Nesting *nesting = &o->nesting;
    if (is(token, "{"))
        ++*(o->follows_string && !is_in_code(o) ? &nesting->linkages : &nesting->braces);
    else if (is(token, "["))
        nesting->braces++;
    else if (is(token, "}") || is(token, "]"))
        --*(nesting->braces > 0 ? &nesting->braces : &nesting->linkages);
    else if (nesting->braces == 0 && (is(token, "=") || is(token, ";")))
        nesting->is_in_initializer = is(token, "=");
    o->skim.is_partial |= nesting->linkages < 0;
    o->follows_string = *token.start == '"';
}

static void read_code(Outliner *o) {
    while (o->token.length) {
        Spelling token = advance(o);
        note_word(o, token, is_in_code(o));
        note_nesting(o, token);
    }
}

static void read_include(Outliner *o) {
    const char *name = o->token.start + 1;
    bool is_quoted = *o->token.start == '"';
    if (!is_quoted && *o->token.start != '<') {
        o->skim.is_partial = true;
        return;
    }
    Spelling path = {name, strcspn(name, is_quoted ? "\"\r\n" : ">\r\n")};
    vector_push(o->vm, &o->skim.includes,
                (Include){kept(o->vm, path)->bytes, is_quoted, is_in_code(o),
                          o->conditionals.count == o->is_in_guard});
}

/* Empty if an argument takes the token's place. */
static Spelling fixed_part(AstlVm *vm, const Identifiers *parameters, Spelling token) {
    const String *word = kept(vm, token);
    bool is_fixed = !is(token, "__VA_ARGS__") && !is(token, "__VA_OPT__") && !is(token, ")");
    for (size_t i = 0; i < parameters->count; i++)
        is_fixed &= parameters->items[i] != word;
    return (Spelling){word->bytes, is_fixed ? word->length : 0};
}

/* Reads one token, or all that `##` joins. An argument between two others may be several tokens,
   so nothing is known of a longer chain. The comma of `, ## rest` is joined to nothing. */
static void read_piece(Outliner *o, const Identifiers *parameters, Macro *macro) {
    AstlVm *vm = o->vm;
    Spelling first = advance(o), last = first;
    size_t joints = 0;
    for (; strncmp(o->token.start, "##", 2) == 0; joints++) {
        o->token.length = 2;
        advance(o);
        last = advance(o);
    }
    Spelling end = fixed_part(vm, parameters, last);
    if (joints > 1)
        vector_push(vm, &macro->pastes, (Paste){{"", 0}, {"", 0}});
    else if (joints == 1 && !is(first, ","))
        vector_push(vm, &macro->pastes, (Paste){fixed_part(vm, parameters, first), end});
    else if (spelling_is_word(end) || is(end, "=") || is(end, "{") || is(end, "["))
        vector_push(vm, &macro->words, kept(vm, end));
}

static void read_macro(Outliner *o) {
    AstlVm *vm = o->vm;
    Spelling name = advance(o);
    Macro macro = {.name = kept(vm, name), .has_parameters = name.start[name.length] == '('};
    Identifiers parameters = {0};
    if (macro.has_parameters) {
        while (o->token.length && !is(o->token, ")")) {
            const String *parameter = kept(vm, advance(o));
            vector_push(vm, &parameters, parameter);
        }
    }
    int braces = 0;
    while (o->token.length) {
        /* The brace of `extern "C" {` starts no code. */
        bool is_string = *o->token.start == '"';
        braces += is(o->token, "{") + is(o->token, "[") - is(o->token, "}") - is(o->token, "]");
        read_piece(o, &parameters, &macro);
        if (is_string && is(o->token, "{"))
            advance(o);
    }
    macro.leaves_brace_open = braces > 0;
    vector_free(vm, &parameters);
    vector_push(vm, &o->skim.macros, macro);
}

static void read_directive(Outliner *o) {
    Spelling name = advance(o);
    if (is(name, "define")) {
        read_macro(o);
    } else if (is(name, "include") || is(name, "include_next") || is(name, "import")) {
        read_include(o);
    } else if (is(name, "pragma")) {
        /* The clauses of OpenMP hold expressions. */
        while (o->token.length)
            note_word(o, advance(o), true);
    } else if (is(name, "if") || is(name, "ifdef") || is(name, "ifndef")) {
        o->is_in_guard |= o->directives == 0 && (is(name, "ifndef") || is(o->token, "!"));
        vector_push(o->vm, &o->conditionals, o->nesting);
    } else if (strncmp(name.start, "el", 2) == 0 && o->conditionals.count) {
        o->nesting = vector_last(&o->conditionals);
    } else if (is(name, "endif") && o->conditionals.count) {
        o->is_in_guard &= --o->conditionals.count > 0;
    }
    o->directives++;
}

static void join_continued_lines(Buffer *bytes) {
    char *to = bytes->items;
    for (const char *from = to; *from;) {
        size_t plain = strcspn(from + 1, "\\") + 1;
        const char *end = from + 1 + strspn(from + 1, " \t");
        if (*from == '\\' && (*end == '\r' || *end == '\n')) {
            from = end + (end[0] == '\r' && end[1] == '\n' ? 2 : 1);
        } else {
            memmove(to, from, plain);
            to += plain;
            from += plain;
        }
    }
    *to = '\0';
}

Skim skim_file(AstlVm *vm, Buffer *bytes, Role role) {
    buffer_add(vm, bytes, "\0\0", 2); /* the scanner looks ahead */
    bool has_zero = strlen(bytes->items) + 2 != bytes->count;
    join_continued_lines(bytes);
    const char *at = bytes->items + (strncmp(bytes->items, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    Outliner o = {.vm = vm, .role = role};
    o.skim.is_partial = has_zero || strstr(at, "%:") || strstr(at, "?\?=") || strstr(at, "?\?/");
    for (; *at; at = o.token.start + (*o.token.start != '\0')) {
        o.token = (Spelling){at, 0};
        advance(&o);
        if (is(o.token, "#")) {
            advance(&o);
            read_directive(&o);
        } else if (role != AS_SYSTEM_HEADER) {
            read_code(&o);
        }
        while (o.token.length)
            advance(&o);
    }
    o.skim.is_partial |= o.nesting.braces > 0 || o.nesting.is_in_initializer;
    map_free(vm, &o.listed);
    vector_free(vm, &o.conditionals);
    return o.skim;
}
