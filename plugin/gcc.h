/* GCC's headers, in the order that they need. Only the middle end's: lto1 loads the plugin too,
   and has none of a front end's symbols. */
#ifndef PLUGIN_GCC_H
#define PLUGIN_GCC_H

/* GCC's system.h poisons names that these use. */
#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

// clang-format off
#include "gcc-plugin.h"
#include "tree.h"
#include "tree-iterator.h"
#include "fold-const.h"
#include "real.h"
#include "stringpool.h"
#include "attribs.h"
#include "function.h"
#include "basic-block.h"
#include "internal-fn.h"
#include "gimple.h"
#include "gimple-iterator.h"
#include "tree-dfa.h"
#include "tree-pass.h"
#include "target.h"
#include "context.h"
#include "cgraph.h"
#include "tree-nested.h"
#include "diagnostic.h"
#include "tree-diagnostic.h"
#include "langhooks.h"
// clang-format on

#include "astl.h"
#include "containers.h"
#include "versions/trees.h"

#endif
