#include "cli/project/skim.h"

#include "language/runtime/vm.h"

#include <string.h>

/* Where in the C code a token stands. */
typedef struct Nesting {
    int braces;   /* and square brackets, since an array's length may be a call */
    int linkages; /* those of `extern "C" {`, which hold declarations */
    bool is_in_initializer;
} Nesting;

typedef struct Skimmer {
    AstlVm *vm;
    Role role;
    Skim skim;
    Spelling token; /* empty at the end of a line */
    Map listed;     /* the skim's words, as a set */
    size_t directives;
    bool is_in_guard, follows_string;
    Nesting nesting;
    VECTOR(Nesting) conditionals; /* each branch starts as the first did */
} Skimmer;

static bool is(Spelling token, const char *text) {
    return token.length == strlen(text) && memcmp(token.start, text, token.length) == 0;
}

static const String *kept(AstlVm *vm, Spelling token) {
    return pin(vm, intern(vm, token.start, token.length));
}

/* A raw string would hide where comments start, and `\u00e9` spells a name in a second way. */
static Spelling advance(Skimmer *skimmer) {
    Spelling left = skimmer->token;
    skimmer->token = text_scan_on_line(left.start + left.length);
    const char *end = skimmer->token.start + skimmer->token.length;
    if (skimmer->token.length &&
        (*skimmer->token.start == '\\' || (end[-1] == 'R' && *end == '"') ||
         (*skimmer->token.start != '"' && strncmp(skimmer->token.start + 1, "R\"", 2) == 0)))
        skimmer->skim.is_partial = true;
    return left;
}

static bool is_in_code(const Skimmer *skimmer) {
    return skimmer->role == AS_CODE || skimmer->nesting.braces > 0 ||
           skimmer->nesting.is_in_initializer;
}

static void note_word(Skimmer *skimmer, Spelling token, bool is_code) {
    const String *word = spelling_is_word(token) ? kept(skimmer->vm, token) : NULL;
    if (word && map_add(skimmer->vm, &skimmer->listed, KEY(word), is_code))
        vector_push(skimmer->vm, is_code ? &skimmer->skim.code : &skimmer->skim.declarations, word);
}

static void note_nesting(Skimmer *skimmer, Spelling token) {
    Nesting *nesting = &skimmer->nesting;
    if (is(token, "{"))
        ++*(skimmer->follows_string && !is_in_code(skimmer) ? &nesting->linkages
                                                            : &nesting->braces);
    else if (is(token, "["))
        nesting->braces++;
    else if (is(token, "}") || is(token, "]"))
        --*(nesting->braces > 0 ? &nesting->braces : &nesting->linkages);
    else if (nesting->braces == 0 && (is(token, "=") || is(token, ";")))
        nesting->is_in_initializer = is(token, "=");
    skimmer->skim.is_partial |= nesting->linkages < 0;
    skimmer->follows_string = *token.start == '"';
}

static void read_code(Skimmer *skimmer) {
    while (skimmer->token.length) {
        Spelling token = advance(skimmer);
        note_word(skimmer, token, is_in_code(skimmer));
        note_nesting(skimmer, token);
    }
}

static void read_include(Skimmer *skimmer) {
    const char *name = skimmer->token.start + 1;
    bool is_quoted = *skimmer->token.start == '"';
    if (!is_quoted && *skimmer->token.start != '<') {
        skimmer->skim.is_partial = true;
        return;
    }
    Spelling path = {name, strcspn(name, is_quoted ? "\"\r\n" : ">\r\n")};
    vector_push(skimmer->vm, &skimmer->skim.includes,
                (Include){kept(skimmer->vm, path)->bytes, is_quoted, is_in_code(skimmer),
                          skimmer->conditionals.count == skimmer->is_in_guard});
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
static void read_piece(Skimmer *skimmer, const Identifiers *parameters, Macro *macro) {
    AstlVm *vm = skimmer->vm;
    Spelling first = advance(skimmer), last = first;
    size_t joints = 0;
    for (; strncmp(skimmer->token.start, "##", 2) == 0; joints++) {
        skimmer->token.length = 2;
        advance(skimmer);
        last = advance(skimmer);
    }
    Spelling end = fixed_part(vm, parameters, last);
    if (joints > 1)
        vector_push(vm, &macro->pastes, (Paste){{"", 0}, {"", 0}});
    else if (joints == 1 && !is(first, ","))
        vector_push(vm, &macro->pastes, (Paste){fixed_part(vm, parameters, first), end});
    else if (spelling_is_word(end) || is(end, "=") || is(end, "{") || is(end, "["))
        vector_push(vm, &macro->words, kept(vm, end));
}

static void read_macro(Skimmer *skimmer) {
    AstlVm *vm = skimmer->vm;
    Spelling name = advance(skimmer);
    Macro macro = {.name = kept(vm, name), .has_parameters = name.start[name.length] == '('};
    Identifiers parameters = {0};
    if (macro.has_parameters) {
        while (skimmer->token.length && !is(skimmer->token, ")")) {
            const String *parameter = kept(vm, advance(skimmer));
            vector_push(vm, &parameters, parameter);
        }
    }
    int braces = 0;
    while (skimmer->token.length) {
        /* The brace of `extern "C" {` starts no code. */
        bool is_string = *skimmer->token.start == '"';
        braces += is(skimmer->token, "{") + is(skimmer->token, "[") - is(skimmer->token, "}") -
                  is(skimmer->token, "]");
        read_piece(skimmer, &parameters, &macro);
        if (is_string && is(skimmer->token, "{"))
            advance(skimmer);
    }
    macro.leaves_brace_open = braces > 0;
    vector_free(vm, &parameters);
    vector_push(vm, &skimmer->skim.macros, macro);
}

static void read_directive(Skimmer *skimmer) {
    Spelling name = advance(skimmer);
    if (is(name, "define")) {
        read_macro(skimmer);
    } else if (is(name, "include") || is(name, "include_next") || is(name, "import")) {
        read_include(skimmer);
    } else if (is(name, "pragma")) {
        /* The clauses of OpenMP hold expressions. */
        while (skimmer->token.length)
            note_word(skimmer, advance(skimmer), true);
    } else if (is(name, "if") || is(name, "ifdef") || is(name, "ifndef")) {
        skimmer->is_in_guard |=
            skimmer->directives == 0 && (is(name, "ifndef") || is(skimmer->token, "!"));
        vector_push(skimmer->vm, &skimmer->conditionals, skimmer->nesting);
    } else if (strncmp(name.start, "el", 2) == 0 && skimmer->conditionals.count) {
        skimmer->nesting = vector_last(&skimmer->conditionals);
    } else if (is(name, "endif") && skimmer->conditionals.count) {
        skimmer->is_in_guard &= --skimmer->conditionals.count > 0;
    }
    skimmer->directives++;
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
    Skimmer skimmer = {.vm = vm, .role = role};
    skimmer.skim.is_partial =
        has_zero || strstr(at, "%:") || strstr(at, "?\?=") || strstr(at, "?\?/");
    for (; *at; at = skimmer.token.start + (*skimmer.token.start != '\0')) {
        skimmer.token = (Spelling){at, 0};
        advance(&skimmer);
        if (is(skimmer.token, "#")) {
            advance(&skimmer);
            read_directive(&skimmer);
        } else if (role != AS_SYSTEM_HEADER) {
            read_code(&skimmer);
        }
        while (skimmer.token.length)
            advance(&skimmer);
    }
    skimmer.skim.is_partial |= skimmer.nesting.braces > 0 || skimmer.nesting.is_in_initializer;
    map_free(vm, &skimmer.listed);
    vector_free(vm, &skimmer.conditionals);
    return skimmer.skim;
}
