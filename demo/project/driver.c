// SPDX-License-Identifier: GPL-2.0-or-later
/* A kernel module with one fault for lock.ast to find. */
#include <linux/module.h>
#include <linux/mutex.h>

static DEFINE_MUTEX(stock_lock);
static int stock;
module_param(stock, int, 0644);

static int __init driver_init(void) {
    mutex_lock(&stock_lock);
    if (stock < 0)
        return -EINVAL;
    stock++;
    mutex_unlock(&stock_lock);
    return 0;
}

module_init(driver_init);
MODULE_LICENSE("GPL");
