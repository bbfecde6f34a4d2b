/* Paths as URIs. The results last as long as the VM. */
#ifndef ASTL_BASE_URI_H
#define ASTL_BASE_URI_H

#include "astl.h"

/* Percent-encodes all but letters, digits, `/` and `-._~+`. */
const char *percent_encoded(AstlVm *vm, const char *text);
/* A relative reference or, for an absolute path, a `file:` URI; and the way back. */
const char *uri_of_path(AstlVm *vm, const char *path);
const char *path_of_uri(AstlVm *vm, const char *uri);

#endif
