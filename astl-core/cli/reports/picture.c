#include "cli/reports/picture.h"

#include <errno.h>
#include <string.h>

enum { LABEL_WIDTH = 44, MOST_LABEL_LINES = 4 };

Picture start_picture(Job *job) {
    Picture picture = {.job = job};
    draw(&picture, "digraph astl {\n"
                   "  graph [fontname=\"Helvetica-Bold\", labeljust=l, peripheries=0];\n"
                   "  node [fontname=\"Courier\", fontsize=11, shape=box, height=0.3];\n"
                   "  edge [fontname=\"Courier\", fontsize=10];\n");
    return picture;
}

/* Graphviz reads entities even in plain labels, and refuses what is not UTF-8. */
static void add_escaped(AstlVm *vm, Buffer *to, const char *text, size_t length) {
    for (size_t at = 0, size; at < length; at += size ? size : 1) {
        uint32_t code;
        size = utf8_decode(text + at, length - at, &code);
        if (code == '"' || code == '\\')
            buffer_add_char(vm, to, '\\');
        if (!size || code < ' ')
            buffer_add_char(vm, to, '?');
        else
            buffer_add(vm, to, text + at, size);
        if (code == '&')
            buffer_add_text(vm, to, "amp;");
    }
}

const char *label_lines(const Picture *picture, const char *text) {
    static const char blanks[] = " \t\r\n";
    AstlVm *vm = picture->job->vm;
    Buffer label = {0};
    size_t lines = 1, used = 0;
    for (text += strspn(text, blanks); *text; text += strspn(text, blanks)) {
        size_t length = utf8_offset(text, strcspn(text, blanks), LABEL_WIDTH);
        size_t width = utf8_count(text, length);
        bool fits = !used || used + width < LABEL_WIDTH;
        if (!fits && lines++ == MOST_LABEL_LINES) {
            buffer_add_text(vm, &label, " ...");
            break;
        }
        buffer_add_text(vm, &label, !fits ? "\\l   " : " ");
        add_escaped(vm, &label, text, length);
        used = (fits ? used + 1 : 2) + width;
        text += length;
    }
    buffer_add_text(vm, &label, "\\l");
    return intern_buffer(vm, &label);
}

static Buffer render(const Picture *picture, const char *format) {
    AstlVm *vm = picture->job->vm;
    const char *source = path_from(vm, picture->job->scratch, "picture.dot");
    const char *image = path_from(vm, picture->job->scratch, "picture");
    const char *words[] = {"dot", formatted(vm, "-T%s", format), "-o", image, source};
    Words command = {0};
    Buffer said = {0}, bytes = {0};
    add_words(vm, &command, words, COUNT_OF(words));
    buffer_add_text(vm, &said, "");
    write_whole_file(vm, source, &(Bytes){picture->text.items, picture->text.count}, 1);
    int code = run_program(vm, &command, NULL, &said);
    if (code != 0)
        fail(vm, "%.*s%s", (int)strcspn(said.items, "\n"), said.items,
             code == NO_EXIT_CODE ? "; install Graphviz, or write a .dot file" : "");
    if (!read_whole_file(vm, image, &bytes))
        fail(vm, "cannot read what Graphviz drew: %s", strerror(errno));
    return bytes;
}

void finish_picture(Picture *picture, const char *path) {
    AstlVm *vm = picture->job->vm;
    draw(picture, "}\n");
    if (!path) {
        (void)fputs(picture->text.items, stdout);
        return;
    }
    const char *suffix = suffix_of(path);
    if (strlen(suffix) < 2)
        fail(vm, "'%s' needs a suffix that names a format, such as .svg, .png or .dot", path);
    bool is_source = strcmp(suffix, ".dot") == 0 || strcmp(suffix, ".gv") == 0;
    Buffer bytes = is_source ? picture->text : render(picture, suffix + 1);
    write_whole_file(vm, path, &(Bytes){bytes.items, bytes.count}, 1);
}
