/* One pass over the tokens outside brackets finds the operator that binds least. */
#include "c/grammar.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { MAX_MACRO_NESTING = 64 };

typedef struct Scan {
    CodeText code;
    Extent parameters; /* of the macro whose body this is */
    int nesting;
    Token last;

    Level level;       /* by the tokens alone */
    Level macro_level; /* the least that a macro among the operands has */
    Token sign, colon; /* of the loosest operator */
    Token macro_end;   /* of a macro's use that comes first */
} Scan;

static bool is_any(const Scan *scan, Token token, const char *words) {
    return token <= scan->last && is_among(text_spelling(scan->code.text, token), words);
}

static bool is_atom(const Scan *scan, Token token) {
    return token <= scan->last &&
           (text_is_word(scan->code.text, token) || text_is_literal(scan->code.text, token));
}

static bool is_string(const Scan *scan, Token token) {
    Spelling spelling = text_spelling(scan->code.text, token);
    return spelling.length && spelling.start[spelling.length - 1] == '"';
}

/* The token behind the brackets that `token` opens, or NO_TOKEN. */
static Token past_brackets(const Scan *scan, Token token) {
    Token partner = text_partner(scan->code.text, token);
    return partner > token && partner <= scan->last ? partner + 1 : NO_TOKEN;
}

/* `(name) - x` is taken for a difference. That can only ask for needless parentheses. */
static bool opens_cast(const Scan *scan, Token open) {
    Token after = past_brackets(scan, open);
    if (after == NO_TOKEN || after > scan->last || !text_is_word(scan->code.text, open + 1))
        return false;
    if (is_atom(scan, after) || is_any(scan, after, "~ ! {") || is_any(scan, after - 2, "*") ||
        is_any(scan, open + 1,
               "void char short int long float double signed unsigned _Bool const volatile struct "
               "union enum typeof __typeof__"))
        return true;
    return after == open + 3 && is_any(scan, after, "(");
}

static Level level_in(Scan scan, Extent extent);

static Level body_level(const Scan *outer, const Text *text, bool has_parameters) {
    Scan scan = {.code = {outer->code.macros, text},
                 .parameters = has_parameters ? (Extent){0, text_partner(text, 0)} : NO_EXTENT,
                 .nesting = outer->nesting + 1};
    Extent body = {has_parameters ? scan.parameters.last + 1 : 0, text_last_token(text)};
    if (text_is(text, body.first, "do") && text_partner(text, body.first + 1) + 1 < body.last &&
        text_partner(text, text_partner(text, body.first + 1) + 2) == body.last)
        return LEVEL_COMMA;
    return text_is(text, body.first, "{") ? LEVEL_BROKEN : level_in(scan, body);
}

/* `#` would start a directive, and what `##` makes is unknown. Within brackets, neither matters. */
static Level definition_level(const Scan *outer, const char *definition) {
    AstlVm *vm = outer->code.macros->vm;
    char *plain = arena_text(vm, lasting_arena(vm), definition);
    for (char *sign = plain; (sign = strchr(sign, '#'));)
        *sign = '@';
    Text *text = text_of_bytes(vm, plain, strlen(plain));
    Level level = body_level(outer, text, plain[0] == '(');
    text_free(text);
    return level;
}

/* A macro is not expanded within itself. */
static Level macro_level(const Scan *scan, Macro *macro) {
    if (macro->is_being_read)
        return LEVEL_POSTFIX;
    if (!macro->has_level && scan->nesting < MAX_MACRO_NESTING) {
        macro->is_being_read = true;
        macro->level = LEVEL_POSTFIX;
        for (const Macro *one = macro; one; one = one->earlier) {
            int level = (int)definition_level(scan, one->definition);
            macro->level = level < macro->level ? level : macro->level;
        }
        macro->is_being_read = false;
        macro->has_level = true;
    }
    return (Level)macro->level;
}

static bool is_parameter(const Scan *scan, Spelling name) {
    for (Token token = scan->parameters.first; token < scan->parameters.last; token++) {
        Spelling parameter = text_spelling(scan->code.text, token);
        if (parameter.length == name.length &&
            memcmp(parameter.start, name.start, name.length) == 0)
            return true;
    }
    return false;
}

/* Takes note of what a word may expand to. Returns the token behind it and its arguments. */
static Token read_word(Scan *scan, Token word) {
    Spelling name = text_spelling(scan->code.text, word);
    Macro *macro = find_macro(scan->code.macros, name);
    bool takes_arguments = macro && macro->definition[0] == '(';
    bool is_used = macro && (!takes_arguments || is_any(scan, word + 1, "("));
    Level level = is_used ? macro_level(scan, macro) : LEVEL_POSTFIX;
    if (is_parameter(scan, name))
        level = LEVEL_ASSIGNMENT;
    if (is_any(scan, word, "__VA_ARGS__"))
        level = LEVEL_COMMA;
    scan->macro_level = level < scan->macro_level ? level : scan->macro_level;
    Token next = is_used && takes_arguments ? past_brackets(scan, word + 1) : word + 1;
    if (is_used && scan->macro_end == NO_TOKEN)
        scan->macro_end = next - 1;
    return next;
}

/* A name with its scopes, or strings and macros in a row. */
static Token read_atoms(Scan *scan, Token token) {
    for (bool has_string = false;;) {
        token += is_any(scan, token, "::");
        if (!is_atom(scan, token))
            return NO_TOKEN;
        has_string |= is_string(scan, token);
        token = text_is_word(scan->code.text, token) ? read_word(scan, token) : token + 1;
        bool goes_on = is_any(scan, token, "::") ||
                       (is_atom(scan, token) && (has_string || is_string(scan, token)));
        if (!goes_on)
            return token;
    }
}

/* Among equals, the last wins unless they group to the right. */
static void note_operator(Scan *scan, Token sign, Level level) {
    bool groups_right =
        level == LEVEL_ASSIGNMENT || level == LEVEL_CONDITIONAL || level == LEVEL_PREFIX;
    if (level < scan->level || (level == scan->level && !groups_right)) {
        scan->level = level;
        scan->sign = sign;
    }
}

static Token read_prefixes(Scan *scan, Token token) {
    for (;;) {
        bool is_cast = is_any(scan, token, "(") && opens_cast(scan, token);
        if (is_cast && is_any(scan, past_brackets(scan, token), "{"))
            return past_brackets(scan, token);
        if (!is_cast && !is_any(scan, token, "+ - ! ~ * & ++ -- && __extension__ sizeof _Alignof"))
            return token;
        note_operator(scan, token, LEVEL_PREFIX);
        if (is_any(scan, token, "sizeof _Alignof") && is_any(scan, token + 1, "("))
            return token + 1;
        token = is_cast ? past_brackets(scan, token) : token + 1;
    }
}

/* Returns the token behind the operand, or NO_TOKEN. */
static Token read_operand(Scan *scan, Token token) {
    token = read_prefixes(scan, token);
    token = is_any(scan, token, "( {") ? past_brackets(scan, token) : read_atoms(scan, token);
    while (is_any(scan, token, "( [ . -> ++ --")) {
        note_operator(scan, token, LEVEL_POSTFIX);
        if (is_any(scan, token, ". ->"))
            token = read_atoms(scan, token + 1);
        else
            token = is_any(scan, token, "( [") ? past_brackets(scan, token) : token + 1;
    }
    return token;
}

static Token colon_of(const Scan *scan, Token question) {
    int open = 0;
    for (Token token = question; token >= 0 && token <= scan->last;) {
        open += is_any(scan, token, "?") - is_any(scan, token, ":");
        if (open == 0)
            return token;
        token = is_any(scan, token, "( [ {") ? past_brackets(scan, token) : token + 1;
    }
    return NO_TOKEN;
}

static Level sign_level(const Scan *scan, Token token) {
    char sign[4] = "";
    Spelling spelling = text_spelling(scan->code.text, token);
    if (spelling.length < sizeof sign)
        memcpy(sign, spelling.start, spelling.length);
    return binary_level(sign);
}

static void scan_expression(Scan *scan, Extent extent) {
    scan->last = extent.last;
    scan->level = scan->macro_level = LEVEL_POSTFIX;
    scan->sign = scan->colon = scan->macro_end = NO_TOKEN;
    for (Token token = extent.first; extent_is_known(extent);) {
        token = read_operand(scan, token);
        if (token > extent.last)
            return;
        Level level = sign_level(scan, token);
        Token end = level == LEVEL_CONDITIONAL ? colon_of(scan, token) : token;
        if (level == LEVEL_BROKEN || end == NO_TOKEN)
            break;
        note_operator(scan, token, level);
        if (scan->sign == token)
            scan->colon = end;
        token = end + 1;
    }
    scan->level = LEVEL_BROKEN;
}

static Level level_in(Scan scan, Extent extent) {
    scan_expression(&scan, extent);
    return scan.level < scan.macro_level ? scan.level : scan.macro_level;
}

Level level_of(CodeText code, Extent extent) {
    return level_in((Scan){.code = code, .parameters = NO_EXTENT}, extent);
}

bool has_tame_macros(CodeText code, Extent extent) {
    Scan scan = {code, NO_EXTENT, .last = extent.last, .macro_level = LEVEL_POSTFIX};
    for (Token token = extent.first; token >= 0 && token <= extent.last;) {
        if (text_is_word(code.text, token))
            token = read_word(&scan, token);
        else
            token = is_any(&scan, token, "( [ {") ? past_brackets(&scan, token) : token + 1;
    }
    return scan.macro_level != LEVEL_BROKEN;
}

/* ---- Forms ---------------------------------------------------------------------------------- */

static void add_part(const Scan *scan, Form *form, Token first, Token last) {
    vector_push(scan->code.macros->vm, &form->parts, (Extent){first, last});
}

/* What lies between the commas within the brackets at `open`. */
static void add_items(const Scan *scan, Form *form, Token open) {
    Token close = text_partner(scan->code.text, open), first = open + 1;
    for (Token token = first; token >= first && token <= close && first < close;) {
        if (token == close || is_any(scan, token, ",")) {
            add_part(scan, form, first, token - 1);
            first = token + 1;
        }
        token = is_any(scan, token, "( [ {") ? past_brackets(scan, token) : token + 1;
    }
}

static const char *tree_operator(const Scan *scan) {
    static const struct {
        Level level;
        const char *sign, *op;
    } names[] = {
        {LEVEL_CONDITIONAL, "?", "conditional_expression"},
        {LEVEL_PREFIX, "(", "cast_expression"},
        {LEVEL_PREFIX, "*", "pointer_dereference"},
        {LEVEL_PREFIX, "&", "address_of"},
        {LEVEL_PREFIX, "&&", "label_address"},
        {LEVEL_PREFIX, "+", "unary+"},
        {LEVEL_PREFIX, "-", "unary-"},
        {LEVEL_PREFIX, "++", "prefix++"},
        {LEVEL_PREFIX, "--", "prefix--"},
        {LEVEL_POSTFIX, "++", "postfix++"},
        {LEVEL_POSTFIX, "--", "postfix--"},
        {LEVEL_POSTFIX, "(", "function_call"},
        {LEVEL_POSTFIX, "[", "[]"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i].level == scan->level && is_any(scan, scan->sign, names[i].sign))
            return names[i].op;
    AstlVm *vm = scan->code.macros->vm;
    Spelling sign = text_spelling(scan->code.text, scan->sign);
    return ((const String *)pin(vm, intern(vm, sign.start, sign.length)))->bytes;
}

static void add_operands(const Scan *scan, Form *form) {
    Token first = form->whole.first, last = form->whole.last, sign = scan->sign;
    bool is_bracket = is_any(scan, sign, "( [");
    if (scan->level == LEVEL_PREFIX) {
        Token operand = is_bracket ? past_brackets(scan, sign) : sign + 1;
        if (is_bracket)
            add_part(scan, form, sign + 1, operand - 2);
        add_part(scan, form, operand, last);
        return;
    }
    add_part(scan, form, first, sign - 1);
    if (scan->level == LEVEL_CONDITIONAL) {
        add_part(scan, form, sign + 1, scan->colon - 1);
        add_part(scan, form, scan->colon + 1, last);
    } else if (is_any(scan, sign, "(")) {
        add_items(scan, form, sign);
    } else if (sign < last) {
        add_part(scan, form, sign + 1, last - is_bracket);
        form->sign = scan->level < LEVEL_PREFIX ? sign : NO_TOKEN;
    }
}

Form read_expression(CodeText code, Extent extent) {
    Form form = {"", extent_without_parentheses(code.text, extent), NO_TOKEN, {0}};
    Scan scan = {.code = code, .parameters = NO_EXTENT};
    scan_expression(&scan, form.whole);
    if (scan.level == LEVEL_BROKEN)
        return form;
    if (scan.sign != NO_TOKEN) {
        form.op = tree_operator(&scan);
        add_operands(&scan, &form);
    } else if (scan.macro_end != NO_TOKEN) {
        form.op = "macro";
    } else if (text_is(code.text, form.whole.first, "{")) {
        form.op = "{}";
        add_items(&scan, &form, form.whole.first);
    } else if (text_is_literal(code.text, form.whole.first)) {
        form.op = "literal";
    } else if (text_is_word(code.text, form.whole.last)) {
        form.op = "identifier";
    }
    return form;
}
