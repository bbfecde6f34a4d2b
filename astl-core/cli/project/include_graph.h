/* The files that C sources may include under one set of flags, found without compiling them. All
 * conditions count as both true and false, and a name stands for each file that it could find. */
#ifndef ASTL_CLI_PROJECT_INCLUDE_GRAPH_H
#define ASTL_CLI_PROJECT_INCLUDE_GRAPH_H

#include "cli/project/job.h"
#include "cli/project/skim.h"

typedef VECTOR(struct IncludedFile *) IncludedFiles;

typedef struct IncludedFile {
    const char *directory;
    Role role;
    /* It is partial, too, if the file cannot be read, or
       a header that it is certain to need is missing. */
    Skim skim;
    IncludedFiles includers;
    bool is_marked; /* for the caller's use */
} IncludedFile;

typedef struct IncludeGraph {
    AstlVm *vm;
    const char *directory; /* in which GCC runs */
    Words search_path;
    size_t first_system_directory;
    IncludedFiles files; /* the first has what the flags define and include */
    size_t followed;     /* this many of them have had their includes looked up */
    Map by_path;
    VECTOR(const Macro *) macros; /* of all files */
} IncludeGraph;

/* Asks GCC about the compilation's flags. Returns false if that fails, or they do not ask for
   ordinary C. */
bool include_graph_open(Job *job, const Compilation *compilation, IncludeGraph *graph);

IncludedFile *include_graph_add(IncludeGraph *graph, const char *source);

#endif
