/* Text as editors save it: with a byte-order mark, in UTF-16, or with other line ends. */
#ifndef ASTL_BASE_ENCODING_H
#define ASTL_BASE_ENCODING_H

#include "base/memory.h"

/* Turns a file's bytes into UTF-8 without a byte-order mark. Returns false if they claim to be
   UTF-16 and are not. */
bool decode_text(AstlVm *vm, Buffer *bytes);

#endif
