/* For the plugin, which can tell that a site is in a system header long before it can describe it.
 */
#ifndef ASTL_SYSTEM_SITES_H
#define ASTL_SYSTEM_SITES_H

#include "astl.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef bool SystemSiteTest(void *data, AstlSiteId site);
/* `source` may be NULL. */
void set_system_site_test(AstlSource *source, SystemSiteTest *test);

#ifdef __cplusplus
}
#endif

#endif
