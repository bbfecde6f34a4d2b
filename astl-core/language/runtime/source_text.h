/* Where a node stands in its source file, and the text there. */
#ifndef ASTL_RUNTIME_SOURCE_TEXT_H
#define ASTL_RUNTIME_SOURCE_TEXT_H

#include "language/runtime/tree.h"

/* NULL for a node that a rule made. */
AstlSource *source_of(const AstlVm *vm, const Tree *tree);
AstlTarget target_of(const AstlVm *vm, const Tree *tree);
/* `file` is NULL if the node has no place. The strings last until the host is asked again. */
AstlSiteInfo site_of(const AstlVm *vm, const Tree *tree);
bool lies_in_system_header(const AstlVm *vm, const Tree *tree);

typedef struct SourceFile {
    const char *text; /* NULL if it cannot be read */
    size_t length;
    const size_t *line_starts;
    size_t line_count;
} SourceFile;

/* Reads a file once, and keeps it. */
const SourceFile *source_file(AstlVm *vm, const char *path);
/* Returns false if the file has no such byte. */
bool offset_of(const SourceFile *file, AstlPoint point, size_t *offset);
/* The way back. */
AstlPoint point_at(const SourceFile *file, size_t offset);

/* With its column as GCC shows it, not in bytes. */
AstlPoint shown_point(AstlVm *vm, const char *path, AstlPoint point);
/* Appends FILE:LINE:COLUMN of the node's caret or its last byte. Columns count as GCC shows them.
 */
void add_location(AstlVm *vm, Buffer *to, const Tree *tree, bool at_end);
/* NULL if it is not known. */
String *text_as_written(AstlVm *vm, const Tree *tree);

#endif
