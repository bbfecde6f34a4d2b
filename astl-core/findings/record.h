/* A unit's result file: a SARIF log of its findings. In `runs[0].properties.astl`, it also has what
 * the gate needs in order to trust them:
 *
 *   format    RECORD_FORMAT
 *   source    the main file
 *   output    the object, without its suffix, if that is known
 *   inputs    each file that the compiler read, with its digest
 *   rules     likewise for the rule files
 *   known     the results that a baseline silenced
 *   ignores   each id of an astl-ignore comment: {id, location, used}
 *   expected  each name given to `expect_names`, if any: {name, text, present, nearest}
 *   volatile  whether the rules read anything else
 *
 * Files are URIs, relative to UNIT_BASE. */
#ifndef ASTL_FINDINGS_RECORD_H
#define ASTL_FINDINGS_RECORD_H

#include "findings/finding.h"

enum { RECORD_FORMAT = 1 };

/* These do nothing without a record. */
void record_finding(AstlVm *vm, const AstlFinding *finding, bool is_on_path, bool is_known);
void record_note(AstlVm *vm, Place place, const char *text);
void record_unchecked(AstlVm *vm, Place place, const char *text);
/* `nearest` may be NULL. */
void record_expected_name(AstlVm *vm, const char *name, const char *text, bool is_present,
                          const char *nearest);

/* As `inputs` has it. NULL unless the path names a regular file that can be read; its bytes are
   left in `contents`. */
const char *digest_of_file(AstlVm *vm, const char *path, Buffer *contents);

void record_close(AstlVm *vm);

#endif
