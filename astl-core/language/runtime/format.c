/* `format`: the part of printf's notation that fits Astl's values. The C library's printf never
 * sees the format. */
#include "language/runtime/builtins.h"
#include "language/runtime/convert.h"
#include "language/runtime/limits.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <string.h>

/* "%" {"-" | "0" | "+"} [width] ["." precision] letter */
typedef struct Directive {
    const char *end;
    bool pads_right, pads_with_zeros, shows_plus, has_precision;
    size_t width, precision;
    char letter;
} Directive;

/* A number past the longest string stays just past it. */
static size_t read_number(const char **at) {
    size_t number = 0;
    for (; isdigit((unsigned char)**at); ++*at)
        if (number <= MAX_STRING_BYTES)
            number = number * 10 + (size_t)(**at - '0');
    return number;
}

static Directive read_directive(AstlVm *vm, const char *start) {
    Directive directive = {0};
    const char *at = start + 1;
    for (; *at == '-' || *at == '0' || *at == '+'; at++) {
        directive.pads_right |= *at == '-';
        directive.pads_with_zeros |= *at == '0';
        directive.shows_plus |= *at == '+';
    }
    directive.width = read_number(&at);
    directive.has_precision = *at == '.';
    at += directive.has_precision;
    directive.precision = read_number(&at);
    directive.letter = *at;
    directive.end = at + utf8_offset(at, strnlen(at, 4), 1);
    int length = (int)(directive.end - start);
    if (!*at || !strchr("sdxXob", *at))
        fail(vm, "'format' does not know '%.*s'; it has %%s, %%d, %%x, %%X, %%o, %%b and %%%%",
             length, start);
    if (*at == 's' ? directive.pads_with_zeros || directive.shows_plus : directive.has_precision)
        fail(vm, "'format' cannot do '%.*s': '0' and '+' are for integers, and '.' for strings",
             length, start);
    return directive;
}

static void add_padding(AstlVm *vm, Buffer *to, char c, size_t width, size_t used) {
    if (width > used)
        check_string_length(vm, to->count + width - used);
    for (; used < width; used++)
        buffer_add_char(vm, to, c);
}

static void add_field(AstlVm *vm, Buffer *to, const Directive *directive, const char *sign,
                      const char *bytes, size_t length) {
    size_t used = strlen(sign) + utf8_count(bytes, length);
    size_t before = directive->pads_right ? 0 : directive->width;
    add_padding(vm, to, ' ', directive->pads_with_zeros ? 0 : before, used);
    buffer_add_text(vm, to, sign);
    add_padding(vm, to, '0', directive->pads_with_zeros ? before : 0, used);
    buffer_add(vm, to, bytes, length);
    add_padding(vm, to, ' ', directive->width - before, used);
}

static void add_string(AstlVm *vm, Buffer *to, const Directive *directive, Value value) {
    String *text = to_string(vm, value);
    add_field(vm, to, directive, "", text->bytes,
              directive->has_precision
                  ? utf8_offset(text->bytes, text->length, directive->precision)
                  : text->length);
    drop(vm, text);
}

/* As GMP takes it: a negative base asks for capitals. */
static const int BASES[] = {['d'] = 10, ['x'] = 16, ['X'] = -16, ['o'] = 8, ['b'] = 2};

static void add_integer(AstlVm *vm, Buffer *to, const Directive *directive, Value value) {
    Value integer = to_integer(vm, value);
    String *decimal = to_string(vm, integer);
    bool is_negative = decimal->bytes[0] == '-';
    mpz_set_str(vm->big_result, decimal->bytes + is_negative, 10);
    String *digits = string_blank(vm, mpz_sizeinbase(vm->big_result, 2) + 1);
    mpz_get_str(digits->bytes, BASES[(int)directive->letter], vm->big_result);
    const char *sign = is_negative ? "-" : directive->shows_plus ? "+" : "";
    add_field(vm, to, directive, sign, digits->bytes, strlen(digits->bytes));
    drop(vm, digits);
    drop(vm, decimal);
    release(vm, integer);
}

static Value builtin_format(AstlVm *vm, Arguments arguments) {
    String *format = to_string(vm, arguments.values[0]);
    Buffer text = {0};
    size_t wanted = 0, given = arguments.count - 1;
    for (const char *at = format->bytes; at < format->bytes + format->length;) {
        if (*at != '%' || at[1] == '%') {
            buffer_add_char(vm, &text, *at);
            at += *at == '%' ? 2 : 1;
            continue;
        }
        Directive directive = read_directive(vm, at);
        if (++wanted <= given)
            (directive.letter == 's' ? add_string : add_integer)(vm, &text, &directive,
                                                                 arguments.values[wanted]);
        at = directive.end;
    }
    if (wanted != given)
        fail(vm, "the format \"%.60s\" takes %zu value%s, not %zu", format->bytes, wanted,
             wanted == 1 ? "" : "s", given);
    drop(vm, format);
    return object_value(string_from_buffer(vm, &text));
}

const Native format_builtins[] = {{"format", builtin_format, 1, ANY_NUMBER}, {0}};
