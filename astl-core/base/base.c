#include "base/base.h"

const char *intern_buffer(AstlVm *vm, Buffer *buffer) {
    const char *text = interned_text(vm, buffer->count ? buffer->items : "", buffer->count);
    vector_free(vm, buffer);
    return text;
}

void unwind(AstlVm *vm, AstlStatus status) {
    vm_base(vm)->status = status;
    longjmp(vm_base(vm)->on_failure, 1);
}

void fail(AstlVm *vm, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(vm_base(vm)->message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    vm_base(vm)->hooks.locate_failure(vm);
    unwind(vm, ASTL_FAILED);
}
