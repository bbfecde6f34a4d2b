#include "hooks.h"
void start(struct task *task) { set_late_put(put_block); task_init(task, put_block); }
