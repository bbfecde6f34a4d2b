/* One compile with the plugin: what happens at each of GCC's events, in their order. */
#ifndef PLUGIN_COMPILE_H
#define PLUGIN_COMPILE_H

#include "generic/builder.h"
#include "graph/graph.h"
#include "options.h"

class Compile {
  public:
    /* Reads the arguments and the rules. GCC has opened its output by now. Under -E, it only adds
       them to the list of dependencies. */
    explicit Compile(const plugin_name_args &plugin);
    Compile(const Compile &) = delete;
    Compile &operator=(const Compile &) = delete;
    ~Compile();

    void declaration_parsed(tree declaration);
    void function_parsed(tree function);
    void function_gimplified(function *code);
    void cfg_built(function *code);
    /* Runs the rules, unless they have run or the source has errors. */
    void run();
    /* The last event. It comes too if no pass ran. */
    void finish();
    /* Whether `finish` has to wait for the end of the compile, to record how it went. */
    bool records_outcome() const {
        return options.results.count > 0;
    }

    void mark() const;

  private:
    bool open(const plugin_name_args &plugin);
    bool load();
    void write_results(const char *why_not_checked);
    bool is_converting() const;
    bool serves_any_rules() const;
    bool needs_body(tree function) const;
    bool report_failure();

    Options options = {};
    AstlVm *vm = nullptr;
    FILE *output = nullptr;
    std::unique_ptr<Unit> unit;
    std::unique_ptr<TreeBuilder> trees;
    std::unique_ptr<GraphBuilder> graph; /* only if it is needed */
    Vector<tree> parsed;  /* under -fsyntax-only; the unit keeps them from the collector */
    Vector<tree> globals; /* for a unit file; kept likewise */
    bool has_run = false;
    std::string problem = "it does not compile"; /* empty once the rules have run to their end */
    int own_errors = 0;                          /* findings that GCC counts as errors */
};

#endif
