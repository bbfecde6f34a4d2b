/* Program text literals, `q{...}`: the report's sections 1.10.4 and 11.1. */
#include "language/syntax/parser.h"

typedef struct TextReader {
    Parser *parser;
    const char *text;
    uint32_t offset;
    VECTOR(Syntax *) pieces;
    Buffer run;      /* the characters since the last piece */
    size_t run_kept; /* of those, all but the white space at the end */
    size_t margin;   /* the least indentation of a line */
} TextReader;

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r';
}

static bool is_line_break(const Syntax *piece) {
    return is_constant_of(piece, TYPE_INTEGER);
}

static void add_piece(TextReader *reader, Syntax *piece) {
    vector_push(reader->parser->lexer.vm, &reader->pieces, piece);
}

static void end_run(TextReader *reader, size_t length) {
    AstlVm *vm = reader->parser->lexer.vm;
    if (length)
        add_piece(reader, make_constant(reader->parser, reader->offset,
                                        object_value(symbol_of(vm, reader->run.items, length))));
    reader->run.count = reader->run_kept = 0;
}

/* Skips the white space at the start of a line, and returns the column reached. */
static size_t skip_indentation(TextReader *reader) {
    while (is_blank(reader->text[reader->offset]))
        reader->offset++;
    uint32_t start = reader->offset;
    while (start > 0 && reader->text[start - 1] != '\n')
        start--;
    return display_width(reader->text + start, reader->offset - start);
}

static void start_line(TextReader *reader, size_t depth) {
    size_t column = skip_indentation(reader);
    char first = reader->text[reader->offset];
    bool is_empty = first == '\n' || (first == '}' && depth == 1);
    if (!is_empty && column < reader->margin)
        reader->margin = column;
    if (reader->pieces.count)
        add_piece(reader, make_constant(reader->parser, reader->offset,
                                        integer_value(is_empty ? 0 : (int64_t)column)));
}

static Syntax *text_from(TextReader *reader, size_t first, uint32_t offset) {
    Chain pieces = {0};
    for (size_t i = first; i < reader->pieces.count; i++)
        chain_add(&pieces, reader->pieces.items[i]);
    reader->pieces.count = first;
    return make(reader->parser, SYNTAX_TEXT, offset, pieces.first);
}

/* "$...": what came since the last variable separates that variable's elements. */
static void read_separator(TextReader *reader) {
    size_t first = reader->pieces.count;
    while (first > 0 && reader->pieces.items[first - 1]->kind != SYNTAX_INSERT)
        first--;
    if (first == 0 || reader->pieces.items[first - 1]->second)
        fail_syntax(reader->parser, reader->offset,
                    "'$...' must follow a variable that holds a list");
    Syntax *separator = text_from(reader, first, reader->offset);
    Syntax **insert = &vector_last(&reader->pieces);
    *insert = make(reader->parser, SYNTAX_INSERT, (*insert)->offset, (*insert)->first, separator);
    reader->offset += 4;
}

/* "$" name | "${" expression "}" | "$..." */
static void read_placeholder(TextReader *reader) {
    Parser *parser = reader->parser;
    uint32_t start = reader->offset;
    const char *text = reader->text + start;
    end_run(reader, reader->run.count);
    if (text[1] == '.' && text[2] == '.' && text[3] == '.') {
        read_separator(reader);
        return;
    }
    if (text[1] != '{' && word_end(&parser->lexer, start + 1) == start + 1)
        fail_syntax(
            parser, start,
            "'$' must be followed by a name, '{' or '...'; write '\\$' for the sign itself");
    lex_from(&parser->lexer, start + 1 + (text[1] == '{'));
    if (text[1] == '{') {
        add_piece(reader, make(parser, SYNTAX_EMBEDDED, start, parse_expression(parser)));
        if (current(parser) != TOKEN_RIGHT_BRACE)
            fail_expecting(parser, "'}'");
    } else {
        Syntax *name = make_named(parser, SYNTAX_NAME, start + 1, parser->lexer.token.text, NULL);
        add_piece(reader, make(parser, SYNTAX_INSERT, start, name));
    }
    reader->offset = parser->lexer.token.end;
}

static void remove_margin(Syntax *text, int64_t margin) {
    for (Syntax *piece = text->first; piece; piece = piece->next) {
        if (is_line_break(piece))
            piece->value.integer =
                piece->value.integer > margin ? piece->value.integer - margin : 0;
        else if (piece->second)
            remove_margin(piece->second, margin);
    }
}

/* "q{" {character | placeholder} "}", with balanced braces */
Syntax *parse_program_text(Parser *parser) {
    const RuleFile *file = parser->lexer.file;
    uint32_t start = here(parser);
    if (!opens_literal(&parser->lexer, 'q'))
        fail_expecting(parser, "program text in 'q{' and '}'");
    TextReader reader = {
        .parser = parser, .text = file->text, .offset = start + 2, .margin = UINT32_MAX};
    size_t depth = 1;
    start_line(&reader, depth);
    for (char c; (c = file->text[reader.offset]) != '}' || depth > 1;) {
        if (reader.offset >= file->length)
            fail_syntax(parser, start, "this program text is not closed");
        if (c == '$') {
            read_placeholder(&reader);
        } else if (c == '\n') {
            end_run(&reader, reader.run_kept);
            reader.offset++;
            start_line(&reader, depth);
        } else {
            depth += (size_t)((c == '{') - (c == '}'));
            reader.offset = lex_character(&parser->lexer, reader.offset, &reader.run);
            if (!is_blank(c))
                reader.run_kept = reader.run.count;
        }
    }
    end_run(&reader, reader.run_kept);
    while (reader.pieces.count && is_line_break(vector_last(&reader.pieces)))
        reader.pieces.count--;
    Syntax *text = text_from(&reader, 0, start);
    remove_margin(text, (int64_t)reader.margin);
    vector_free(parser->lexer.vm, &reader.pieces);
    vector_free(parser->lexer.vm, &reader.run);
    lex_from(&parser->lexer, reader.offset + 1);
    return text;
}
