/* The standard containers, on the plugin's own pages. None may be static: the pages go back only
   when all are gone. */
#ifndef PLUGIN_CONTAINERS_H
#define PLUGIN_CONTAINERS_H

#include "base/blocks.h"

template <typename Item> struct BlockAllocator {
    using value_type = Item;

    BlockAllocator() = default;
    template <typename Other> BlockAllocator(const BlockAllocator<Other> &) {}

    // NOLINTBEGIN(bugprone-sizeof-expression): items may be pointers
    Item *allocate(size_t count) {
        void *block = block_new(count * sizeof(Item));
        if (!block)
            xmalloc_failed(count * sizeof(Item));
        return static_cast<Item *>(block);
    }
    void deallocate(Item *items, size_t count) {
        block_free(items, count * sizeof(Item));
    }
    // NOLINTEND(bugprone-sizeof-expression)
    bool operator==(const BlockAllocator &) const {
        return true;
    }
    bool operator!=(const BlockAllocator &) const {
        return false;
    }
};

template <typename Item> using Vector = std::vector<Item, BlockAllocator<Item>>;
template <typename Item> using Deque = std::deque<Item, BlockAllocator<Item>>;

#endif
