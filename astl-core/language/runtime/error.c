#include "language/runtime/error.h"

#include "language/runtime/vm.h"

static size_t line_start(Position position) {
    size_t start = position.offset;
    while (start > 0 && position.file->text[start - 1] != '\n')
        start--;
    return start;
}

AstlRulePlace place_of(Position position) {
    if (!position.file)
        return (AstlRulePlace){0};
    const char *text = position.file->text;
    size_t start = line_start(position);
    int line = 1;
    for (size_t i = 0; i < start; i++)
        line += text[i] == '\n';
    size_t before = position.offset - start;
    return (AstlRulePlace){position.file->path, line, (int)display_width(text + start, before) + 1,
                           (int)before + 1};
}

static Position position_of(const Frame *frame) {
    size_t next = (size_t)(frame->next - frame->code->instructions);
    return (Position){frame->code->file, frame->code->offsets[next ? next - 1 : 0]};
}

/* Shows both ends of a long stack. Each line stands where `callee` was called. */
static void record_callers(AstlVm *vm) {
    Failure *failure = &vm->failure;
    size_t count = 0;
    for (const Frame *caller = vm->frame - 1; caller > vm->frames; caller--, count++) {
        size_t remaining = (size_t)(caller - vm->frames);
        size_t skipped = count == MOST_CALLERS / 2 && remaining > MOST_CALLERS / 2
                             ? remaining - MOST_CALLERS / 2
                             : 0;
        caller -= skipped;
        char *text = failure->caller_texts[count];
        if (skipped)
            (void)snprintf(text, CALLER_TEXT_SIZE, "called from %s, after %zu calls not shown",
                           caller->code->title, skipped);
        else
            (void)snprintf(text, CALLER_TEXT_SIZE, "called from %s", caller->code->title);
        failure->callers[count] = (AstlCaller){place_of(position_of(caller)), text};
    }
    failure->error.callers = failure->callers;
    failure->error.caller_count = count;
}

static void record_failure(AstlVm *vm, Position position) {
    vm->failure.position = position;
    vm->failure.error.place = place_of(position);
    vm->failure.error.message = vm->base.message;
    vm->frame = vm->frames;
}

void locate_failure(AstlVm *vm) {
    bool is_running = vm->frame != vm->frames;
    if (is_running)
        record_callers(vm);
    record_failure(vm, is_running ? position_of(vm->frame) : (Position){0});
}

void fail_at(AstlVm *vm, Position position, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(vm->base.message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    record_failure(vm, position);
    unwind(vm, ASTL_FAILED);
}

void exit_rules(AstlVm *vm, int code) {
    vm->exit_code = code;
    vm->frame = vm->frames;
    unwind(vm, ASTL_EXITED);
}

const AstlError *astl_error(const AstlVm *vm) {
    return vm->base.status == ASTL_FAILED ? &vm->failure.error : NULL;
}

/* A long line is cut down to the part around the caret. */
static void print_source_line(Position position, int line, FILE *to) {
    enum { MOST_BYTES_AROUND = 120 };
    const char *text = position.file->text;
    size_t start = line_start(position), end = position.offset;
    if (end - start > MOST_BYTES_AROUND)
        start = end - MOST_BYTES_AROUND;
    while (end < position.file->length && text[end] != '\n' && text[end] != '\r' &&
           end - position.offset < MOST_BYTES_AROUND)
        end++;
    (void)fprintf(to, "%5d | ", line);
    for (size_t i = start; i < end; i++) {
        if (text[i] == '\t')
            (void)fprintf(to, "%*s",
                          (int)(TAB_WIDTH - display_width(text + start, i - start) % TAB_WIDTH),
                          "");
        else
            (void)fputc((unsigned char)text[i] < ' ' ? ' ' : text[i], to);
    }
    (void)fprintf(to, "\n      | %*s^\n", (int)display_width(text + start, position.offset - start),
                  "");
}

static void print_line(AstlRulePlace place, const char *kind, const char *text, FILE *to) {
    if (place.file)
        (void)fprintf(to, "%s:%d:%d: %s: %s\n", place.file, place.line, place.column, kind, text);
    else
        (void)fprintf(to, "astl: %s: %s\n", kind, text);
}

void print_at(Position position, const char *kind, const char *text, FILE *to) {
    AstlRulePlace place = place_of(position);
    print_line(place, kind, text, to);
    if (position.file)
        print_source_line(position, place.line, to);
}

void astl_print_error(const AstlVm *vm, FILE *to) {
    const AstlError *error = astl_error(vm);
    if (!error)
        return;
    print_at(vm->failure.position, "error", error->message, to);
    for (size_t i = 0; i < error->caller_count; i++)
        print_line(error->callers[i].place, "note", error->callers[i].text, to);
}
