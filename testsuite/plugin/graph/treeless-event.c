// An event at a flow node without a tree stands at the function's definition.
void *make(void);

void overwrite(void **slot) {
    *slot = make();
    *slot = 0; // out: function_definition overwrite
}
