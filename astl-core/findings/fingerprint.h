/* What a finding is known by from one commit to the next. Baselines store it, so a change to how it
 * is made needs a new BASELINE_FORMAT and a new FINGERPRINT_KEY. */
#ifndef ASTL_FINDINGS_FINGERPRINT_H
#define ASTL_FINDINGS_FINGERPRINT_H

#include "astl.h"

#define FINGERPRINT_KEY "astl/v1"

/* "FAULT-CONTEXT", in hexadecimal. FAULT is made of the id, the function's name, the words of the
   message and the tokens at the place; no file name, line or layout enters it. CONTEXT is made of
   the tokens before the place, and only helps to tell equal faults apart. */
enum { FAULT_DIGITS = 16, CONTEXT_DIGITS = 4 };
const char *fingerprint_of(AstlVm *vm, const AstlFinding *finding);
bool is_fingerprint(const char *word);

#endif
