/* A summaries file: a first line, and then one record on each line, sorted by key. A compile finds
 * a record by binary search, so its cost does not grow with the project. */
#ifndef ASTL_FLOW_SUMMARIES_FILE_H
#define ASTL_FLOW_SUMMARIES_FILE_H

#include "flow/summaries/summaries.h"

enum { SUMMARIES_FORMAT = 1 };

/* Like astl_read_summaries. `checks_all` also finds damage in records that nobody asks for. */
void open_summaries(AstlVm *vm, const char *path, bool checks_all);

/* Adds the line of one record. */
void add_record(AstlVm *vm, Buffer *lines, const char *key, const char *fields);
/* The first line of a file with these lines, for the VM's rules. */
const char *summaries_head(AstlVm *vm, Bytes lines);

#endif
