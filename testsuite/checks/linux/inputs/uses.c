// Faulty and clean uses of the kernel's functions, for headers.sh. A function is named after the
// one finding that it must get, or `clean`, and after its line.

// The headers are configured for a newer compiler.
#if __GNUC__ < 11
#undef CONFIG_CC_HAS_ASM_GOTO_OUTPUT
#undef CONFIG_CC_HAS_ASM_GOTO_TIED_OUTPUT
#endif

// The options that headers.sh adds make a lock larger than it was when this was generated.
#if defined CONFIG_DEBUG_LOCK_ALLOC || defined CONFIG_PREEMPT_RT
#include <generated/bounds.h>
#undef SPINLOCK_SIZE
#define SPINLOCK_SIZE 128
#endif

#include <drm/drm_managed.h>
#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/kref.h>
#include <linux/parser.h>
#include <linux/rtmutex.h>
#include <linux/rtnetlink.h>
#include <linux/slab.h>
#include <linux/string_helpers.h>
#include <linux/uaccess.h>
#include <linux/version.h>
#include <linux/vmalloc.h>
#include <net/sock.h>

#define IS_6_12 (LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0))

struct item {
    int count;
    struct item *next;
    struct rcu_head rcu;
    struct kref kref;
    refcount_t users;
    atomic_t holders;
    struct mutex mutex, outer;
    struct rt_mutex rt_mutex;
    spinlock_t spin;
    raw_spinlock_t raw;
    rwlock_t rwlock;
    struct rw_semaphore rwsem;
};

extern size_t n;
extern unsigned long flags;
extern char *text;
extern char __user *user;
extern struct kmem_cache *cache;
extern struct device *dev;
extern struct drm_device *drm;
extern va_list list;
int step(void);

#define GFP GFP_KERNEL
#define PASTE(name, line) name##_##line
#define NAMED(name, line) PASTE(name, line)
#define CASE(name) int NAMED(name, __LINE__)(struct item *it, struct sock *sk, void *old)

// Allocators

#define OWNED(allocate, has_failed, release) \
    CASE(memory_leak) { char *p = (char *)allocate; if (has_failed) return -1; if (step()) return -2; release; return 0; } \
    CASE(clean_owned) { char *p = (char *)allocate; if (has_failed) return -1; step(); release; return 0; }
#define NULLABLE(allocate) \
    CASE(null_unchecked) { char *p = (char *)allocate; *p = 0; text = p; return 0; } \
    CASE(clean_tested) { char *p = (char *)allocate; if (!p) return -1; *p = 0; text = p; return 0; }
#define FILLED(allocate) OWNED(allocate, !p, kvfree(p)) NULLABLE(allocate) \
    CASE(clean_read) { char *p = (char *)allocate; if (!p) return -1; n = *p; kvfree(p); return 0; }
#define RAW(allocate) OWNED(allocate, !p, kvfree(p)) NULLABLE(allocate) \
    CASE(uninitialized) { char *p = allocate; if (!p) return -1; n = *p; kvfree(p); return 0; }
#define COPIED(allocate) OWNED(allocate, IS_ERR(p), kvfree(p))
#define MANAGED(allocate) NULLABLE(allocate) \
    CASE(clean_managed) { char *p = (char *)allocate; if (!p) return -1; *p = 0; return 0; }
#define MOVED(reallocate) NULLABLE(reallocate) \
    CASE(use_after_free) { char *p = reallocate; if (!p) return -1; text = p; return *(char *)old; } \
    CASE(clean_unmoved) { char *p = reallocate; if (!p) return *(char *)old; text = p; return 0; }

RAW(kmalloc(n, GFP))
RAW(kmalloc(8, GFP_ATOMIC))
RAW(kmalloc_node(n, GFP, 0))
RAW(kmalloc_array(n, 256, GFP))
RAW(kmalloc_array_node(n, 4, GFP, 0))
RAW(kvmalloc(n, GFP))
RAW(kvmalloc_node(n, GFP, 0))
RAW(kvmalloc_array(n, 4, GFP))
RAW(vmalloc(n))
RAW(vmalloc_node(n, 0))
RAW(vmalloc_array(n, 256))
FILLED(kmalloc(n, GFP | __GFP_ZERO))
FILLED(kzalloc(n, GFP))
FILLED(kzalloc_node(n, GFP, 0))
FILLED(kcalloc(n, 4, GFP))
FILLED(kcalloc(n, 4, (gfp_t)flags))
FILLED(kcalloc_node(n, 4, GFP, 0))
FILLED(kmalloc_track_caller(n, GFP | __GFP_ZERO))
FILLED(kmalloc_node_track_caller(n, GFP | __GFP_ZERO, 0))
FILLED(kvzalloc(n, GFP))
FILLED(kvzalloc_node(n, GFP, 0))
FILLED(kvcalloc(n, 4, GFP))
FILLED(vzalloc(n))
FILLED(vzalloc_node(n, 0))
FILLED(vcalloc(n, 4))
FILLED(vmalloc_user(n))
FILLED(vmalloc_32_user(n))
FILLED(vmalloc_huge(n, GFP | __GFP_ZERO))
FILLED(__vmalloc(n, GFP | __GFP_ZERO))
FILLED(__vmalloc_node(n, 1, GFP | __GFP_ZERO, 0, NULL))
FILLED(__vmalloc_array(n, 4, GFP | __GFP_ZERO))
FILLED(__vcalloc(n, 4, GFP))
FILLED(kmemdup(old, n, GFP))
FILLED(kmemdup_nul(old, n, GFP))
FILLED(kstrdup(old, GFP))
FILLED(kstrndup(old, n, GFP))
FILLED(kstrdup_quotable(old, GFP))
FILLED(kstrdup_quotable_cmdline(current, GFP))
FILLED(kstrdup_quotable_file(old, GFP))
FILLED(kstrdup_and_replace(old, '/', '!', GFP))
FILLED(match_strdup(old))
FILLED(kasprintf(GFP, "%zu", n))
FILLED(kvasprintf(GFP, "%zu", list))
FILLED(kmem_cache_alloc(cache, GFP))
FILLED(kmem_cache_zalloc(cache, GFP))
FILLED(kmem_cache_alloc_node(cache, GFP, 0))
FILLED(kmem_cache_alloc_lru(cache, old, GFP))
OWNED(vmalloc_32(n), !p, vfree(p))
OWNED(kstrdup_const(old, GFP), !p, kfree_const(p))
OWNED(kvasprintf_const(GFP, "%zu", list), !p, kfree_const(p))
OWNED(kasprintf_strarray(GFP, "pin", 2), !p, kfree_strarray((char **)p, 2))
OWNED(argv_split(GFP, old, NULL), !p, argv_free((char **)p))
OWNED(bitmap_alloc(n, GFP), !p, bitmap_free((void *)p))
OWNED(bitmap_zalloc(n, GFP), !p, bitmap_free((void *)p))
OWNED(bitmap_alloc_node(n, GFP, 0), !p, bitmap_free((void *)p))
OWNED(bitmap_zalloc_node(n, GFP, 0), !p, bitmap_free((void *)p))
COPIED(memdup_user(user, n))
COPIED(memdup_user_nul(user, n))
COPIED(memdup_array_user(user, n, 4))
COPIED(vmemdup_user(user, n))
COPIED(vmemdup_array_user(user, n, 4))
COPIED(strndup_user(user, n))
MOVED(krealloc(old, n, GFP))
MOVED(krealloc_array(old, n, 4, GFP))
MOVED(devm_krealloc(dev, old, n, GFP))
MANAGED(devm_kmalloc(dev, n, GFP))
MANAGED(devm_kzalloc(dev, n, GFP))
MANAGED(devm_kcalloc(dev, n, 4, GFP))
MANAGED(devm_kmalloc_array(dev, n, 4, GFP))
MANAGED(devm_kstrdup(dev, old, GFP))
MANAGED(devm_kstrdup_const(dev, old, GFP))
MANAGED(devm_kmemdup(dev, old, n, GFP))
MANAGED(devm_kasprintf(dev, GFP, "%zu", n))
MANAGED(devm_kvasprintf(dev, GFP, "%zu", list))
MANAGED(devm_bitmap_alloc(dev, n, GFP))
MANAGED(devm_bitmap_zalloc(dev, n, GFP))
MANAGED(drmm_kmalloc(drm, n, GFP))
MANAGED(drmm_kzalloc(drm, n, GFP))
MANAGED(drmm_kcalloc(drm, n, 4, GFP))
MANAGED(drmm_kmalloc_array(drm, n, 4, GFP))
MANAGED(drmm_kstrdup(drm, old, GFP))
#if IS_6_12
FILLED(kvcalloc_node(n, 4, GFP, 0))
FILLED(kvmemdup(old, n, GFP))
FILLED(kmemdup_array(old, n, 4, GFP))
FILLED(kmem_buckets_alloc(old, n, GFP | __GFP_ZERO))
RAW(kmem_buckets_valloc(old, n, GFP))
RAW(kmalloc_noprof(n, GFP))
MOVED(kvrealloc(old, n, GFP))
MOVED(vrealloc(old, n, GFP))
MOVED(devm_krealloc_array(dev, old, n, 4, GFP))
MANAGED(devm_kmemdup_array(dev, old, n, 4, GFP))
#else
FILLED(__kmalloc(n, GFP | __GFP_ZERO))
FILLED(__kmalloc_node(n, GFP | __GFP_ZERO, 0))
MOVED(kvrealloc(old, 4, n, GFP))
#endif
CASE(clean_counted) { struct item *p = kzalloc(n, GFP); if (p && refcount_dec_and_test(&p->users)) kfree(p); return 0; }
CASE(clean_nofail) { char *p = kzalloc(n, GFP | __GFP_NOFAIL); *p = 0; text = p; return 0; }
CASE(null_unchecked) { it->next = kzalloc(sizeof *it, GFP); return 0; }

// Deallocators

#define FREED_LATER(release) \
    CASE(double_free) { struct item *p = old; release; release; return 0; } \
    CASE(clean_freed) { struct item *p = kzalloc(n, GFP); if (!p) return -1; release; return 0; }
#define FREED(release) FREED_LATER(release) \
    CASE(use_after_free) { struct item *p = old; release; return p->count; }

FREED(kfree(p))
FREED(kfree_const(p))
FREED(kfree_sensitive(p))
FREED(kfree_strarray((char **)p, n))
FREED(kvfree(p))
FREED(kvfree_sensitive(p, n))
FREED(vfree(p))
FREED(vfree_atomic(p))
FREED(kmem_cache_free(cache, p))
FREED(devm_kfree(dev, p))
FREED(drmm_kfree(drm, p))
FREED(bitmap_free((void *)p))
FREED(argv_free((char **)p))
FREED_LATER(kfree_rcu(p, rcu))
FREED_LATER(kvfree_rcu(p, rcu))
FREED_LATER(kfree_rcu_mightsleep(p))
FREED_LATER(kvfree_rcu_mightsleep(p))
CASE(clean_reader) { guard(rcu)(); kfree_rcu(it, rcu); return it->count; }
CASE(clean_literal) { kfree_const("name"); return 0; }
CASE(free_nonheap) { kfree("name"); return 0; }

// Functions that keep nothing, and need a pointer

#define BORROWS(use) \
    CASE(memory_leak) { struct item *p = kzalloc(n, GFP); if (!p) return -1; use; return 0; } \
    CASE(clean_borrowed) { struct item *p = kzalloc(n, GFP); if (!p) return -1; use; kfree(p); return 0; }

BORROWS(strscpy((char *)p, old, n))
BORROWS(n = copy_from_user(p, user, n))
BORROWS(n = copy_to_user(user, p, n))
BORROWS(printk("%p", p))
BORROWS(init_rwsem(&p->rwsem))
BORROWS(init_waitqueue_head((wait_queue_head_t *)p))
BORROWS(init_swait_queue_head((struct swait_queue_head *)p))
#ifndef CONFIG_PREEMPT_RT
BORROWS(mutex_init(&p->mutex))
#endif
BORROWS(raw_spin_lock_init(&p->raw))

// Locks

#define SHARED(take, release) \
    CASE(lock_held) { take; if (step()) return -1; release; return 0; } \
    CASE(clean_paired) { take; step(); release; return 0; }
#define EXCLUSIVE(take, release) SHARED(take, release) \
    CASE(lock_double) { take; take; release; return 0; } \
    CASE(lock_unheld) { take; release; release; return 0; }
#define TRIED(is_taken, release) \
    CASE(lock_held) { if (!(is_taken)) return -1; if (step()) return -2; release; return 0; } \
    CASE(clean_tried) { if (!(is_taken)) return -1; step(); release; return 0; }
#define AWAITED(is_taken, release) TRIED(is_taken, release) \
    CASE(lock_double) { if (!(is_taken)) return -1; if (is_taken) release; release; return 0; } \
    CASE(lock_unheld) { if (is_taken) step(); release; return 0; }

EXCLUSIVE(mutex_lock(&it->mutex), mutex_unlock(&it->mutex))
EXCLUSIVE(mutex_lock_nested(&it->mutex, 1), mutex_unlock(&it->mutex))
EXCLUSIVE(mutex_lock_nest_lock(&it->mutex, &it->outer), mutex_unlock(&it->mutex))
EXCLUSIVE(mutex_lock_io(&it->mutex), mutex_unlock(&it->mutex))
EXCLUSIVE(rt_mutex_lock(&it->rt_mutex), rt_mutex_unlock(&it->rt_mutex))
EXCLUSIVE(rt_mutex_lock_nest_lock(&it->rt_mutex, &it->outer), rt_mutex_unlock(&it->rt_mutex))
EXCLUSIVE(spin_lock(&it->spin), spin_unlock(&it->spin))
EXCLUSIVE(spin_lock_bh(&it->spin), spin_unlock_bh(&it->spin))
EXCLUSIVE(spin_lock_irq(&it->spin), spin_unlock_irq(&it->spin))
EXCLUSIVE(spin_lock_irqsave(&it->spin, flags), spin_unlock_irqrestore(&it->spin, flags))
EXCLUSIVE(spin_lock_irqsave_nested(&it->spin, flags, 1), spin_unlock_irqrestore(&it->spin, flags))
EXCLUSIVE(spin_lock_nested(&it->spin, 1), spin_unlock(&it->spin))
EXCLUSIVE(spin_lock_nest_lock(&it->spin, &it->outer), spin_unlock(&it->spin))
EXCLUSIVE(raw_spin_lock(&it->raw), raw_spin_unlock(&it->raw))
EXCLUSIVE(raw_spin_lock_bh(&it->raw), raw_spin_unlock_bh(&it->raw))
EXCLUSIVE(raw_spin_lock_irq(&it->raw), raw_spin_unlock_irq(&it->raw))
EXCLUSIVE(raw_spin_lock_irqsave(&it->raw, flags), raw_spin_unlock_irqrestore(&it->raw, flags))
EXCLUSIVE(write_lock(&it->rwlock), write_unlock(&it->rwlock))
EXCLUSIVE(write_lock_bh(&it->rwlock), write_unlock_bh(&it->rwlock))
EXCLUSIVE(write_lock_irq(&it->rwlock), write_unlock_irq(&it->rwlock))
EXCLUSIVE(write_lock_irqsave(&it->rwlock, flags), write_unlock_irqrestore(&it->rwlock, flags))
EXCLUSIVE(write_lock_nested(&it->rwlock, 1), write_unlock(&it->rwlock))
EXCLUSIVE(down_write(&it->rwsem), up_write(&it->rwsem))
EXCLUSIVE(down_write_nested(&it->rwsem, 1), up_write(&it->rwsem))
EXCLUSIVE(down_write_nest_lock(&it->rwsem, &it->outer), up_write(&it->rwsem))
EXCLUSIVE(lock_sock(sk), release_sock(sk))
EXCLUSIVE(rtnl_lock(), rtnl_unlock())
EXCLUSIVE(rtnl_lock(), __rtnl_unlock())
SHARED(read_lock(&it->rwlock), read_unlock(&it->rwlock))
SHARED(read_lock_bh(&it->rwlock), read_unlock_bh(&it->rwlock))
SHARED(read_lock_irq(&it->rwlock), read_unlock_irq(&it->rwlock))
SHARED(read_lock_irqsave(&it->rwlock, flags), read_unlock_irqrestore(&it->rwlock, flags))
SHARED(down_read(&it->rwsem), up_read(&it->rwsem))
SHARED(down_read_nested(&it->rwsem, 1), up_read(&it->rwsem))
SHARED(down_read_non_owner(&it->rwsem), up_read_non_owner(&it->rwsem))
SHARED(rcu_read_lock(), rcu_read_unlock())
TRIED(mutex_trylock(&it->mutex), mutex_unlock(&it->mutex))
TRIED(rt_mutex_trylock(&it->rt_mutex), rt_mutex_unlock(&it->rt_mutex))
TRIED(spin_trylock(&it->spin), spin_unlock(&it->spin))
TRIED(spin_trylock_bh(&it->spin), spin_unlock_bh(&it->spin))
TRIED(spin_trylock_irq(&it->spin), spin_unlock_irq(&it->spin))
TRIED(spin_trylock_irqsave(&it->spin, flags), spin_unlock_irqrestore(&it->spin, flags))
TRIED(raw_spin_trylock(&it->raw), raw_spin_unlock(&it->raw))
TRIED(raw_spin_trylock_bh(&it->raw), raw_spin_unlock_bh(&it->raw))
TRIED(read_trylock(&it->rwlock), read_unlock(&it->rwlock))
TRIED(write_trylock(&it->rwlock), write_unlock(&it->rwlock))
TRIED(write_trylock_irqsave(&it->rwlock, flags), write_unlock_irqrestore(&it->rwlock, flags))
TRIED(down_read_trylock(&it->rwsem), up_read(&it->rwsem))
TRIED(down_write_trylock(&it->rwsem), up_write(&it->rwsem))
TRIED(rtnl_trylock(), rtnl_unlock())
TRIED(!down_read_interruptible(&it->rwsem), up_read(&it->rwsem))
TRIED(!down_read_killable(&it->rwsem), up_read(&it->rwsem))
TRIED(!down_read_killable_nested(&it->rwsem, 1), up_read(&it->rwsem))
AWAITED(!mutex_lock_interruptible(&it->mutex), mutex_unlock(&it->mutex))
AWAITED(!mutex_lock_killable(&it->mutex), mutex_unlock(&it->mutex))
AWAITED(!rt_mutex_lock_interruptible(&it->rt_mutex), rt_mutex_unlock(&it->rt_mutex))
AWAITED(!rt_mutex_lock_killable(&it->rt_mutex), rt_mutex_unlock(&it->rt_mutex))
AWAITED(!down_write_killable(&it->rwsem), up_write(&it->rwsem))
AWAITED(!down_write_killable_nested(&it->rwsem, 1), up_write(&it->rwsem))
AWAITED(!rtnl_lock_killable(), rtnl_unlock())
AWAITED(refcount_dec_and_lock(&it->users, &it->spin), spin_unlock(&it->spin))
AWAITED(refcount_dec_and_lock_irqsave(&it->users, &it->spin, &flags), spin_unlock_irqrestore(&it->spin, flags))
AWAITED(refcount_dec_and_mutex_lock(&it->users, &it->mutex), mutex_unlock(&it->mutex))
AWAITED(refcount_dec_and_rtnl_lock(&it->users), rtnl_unlock())
AWAITED(atomic_dec_and_lock(&it->holders, &it->spin), spin_unlock(&it->spin))
AWAITED(atomic_dec_and_lock_irqsave(&it->holders, &it->spin, flags), spin_unlock_irqrestore(&it->spin, flags))
AWAITED(atomic_dec_and_mutex_lock(&it->holders, &it->mutex), mutex_unlock(&it->mutex))
#if IS_6_12
AWAITED(atomic_dec_and_raw_lock(&it->holders, &it->raw), raw_spin_unlock(&it->raw))
AWAITED(atomic_dec_and_raw_lock_irqsave(&it->holders, &it->raw, flags), raw_spin_unlock_irqrestore(&it->raw, flags))
#endif

void released_elsewhere(struct kref *);
static void forgets(struct kref *kref) { step(); }
static void gives_mutex_back(struct kref *kref) { mutex_unlock(&container_of(kref, struct item, kref)->mutex); }
static void gives_spin_back(struct kref *kref) { spin_unlock(&container_of(kref, struct item, kref)->spin); }

#define PASSED(put, gives_back, lock) \
    CASE(lock_held) { put(&it->kref, forgets, lock); return 0; } \
    CASE(clean_passed) { put(&it->kref, gives_back, lock); return 0; } \
    CASE(clean_passed_away) { put(&it->kref, released_elsewhere, lock); return 0; }

PASSED(kref_put_mutex, gives_mutex_back, &it->mutex)
PASSED(kref_put_lock, gives_spin_back, &it->spin)

// Guards

#define GUARDED(kind, lock, take, release) \
    CASE(lock_double) { guard(kind)(lock); take(lock); return 0; } \
    CASE(lock_unheld) { guard(kind)(lock); if (step()) release(lock); return 0; } \
    CASE(clean_guarded) { guard(kind)(lock); if (step()) return -1; return 0; } \
    CASE(clean_scoped) { int count; scoped_guard(kind, lock) count = step(); take(lock); release(lock); return count; }
#define MAY_BE_GUARDED(kind, lock, take, release) \
    CASE(clean_guarded_if) { scoped_cond_guard(kind, return -1, lock) if (step()) return -2; take(lock); release(lock); return 0; }
#define GUARDED_IF(kind, lock, take, release) MAY_BE_GUARDED(kind, lock, take, release) \
    CASE(lock_double) { scoped_cond_guard(kind, return -1, lock) take(lock); return 0; }

DEFINE_GUARD(own, struct mutex *, mutex_lock(_T), mutex_unlock(_T))

GUARDED(own, &it->mutex, mutex_lock, mutex_unlock)
GUARDED(mutex, &it->mutex, mutex_lock, mutex_unlock)
GUARDED(spinlock, &it->spin, spin_lock, spin_unlock)
GUARDED(spinlock_irq, &it->spin, spin_lock_irq, spin_unlock_irq)
GUARDED(spinlock_irqsave, &it->spin, spin_lock, spin_unlock)
GUARDED(raw_spinlock, &it->raw, raw_spin_lock, raw_spin_unlock)
GUARDED(raw_spinlock_irqsave, &it->raw, raw_spin_lock, raw_spin_unlock)
GUARDED(rwsem_write, &it->rwsem, down_write, up_write)
GUARDED_IF(mutex_intr, &it->mutex, mutex_lock, mutex_unlock)
GUARDED_IF(mutex_try, &it->mutex, mutex_lock, mutex_unlock)
GUARDED_IF(rwsem_write_try, &it->rwsem, down_write, up_write)
// These guards are structs, and the engine loses a lock that only a struct tells about.
MAY_BE_GUARDED(spinlock_try, &it->spin, spin_lock, spin_unlock)
MAY_BE_GUARDED(spinlock_irqsave_try, &it->spin, spin_lock, spin_unlock)
#if IS_6_12
GUARDED(spinlock_bh, &it->spin, spin_lock_bh, spin_unlock_bh)
GUARDED(write_lock, &it->rwlock, write_lock, write_unlock)
#endif
CASE(clean_readers) { scoped_guard(rcu) step(); guard(rcu)(); guard(rwsem_read)(&it->rwsem); return step(); }
CASE(clean_dropped) { guard(mutex)(&it->mutex); mutex_unlock(&it->mutex); step(); mutex_lock(&it->mutex); return 0; }
CASE(clean_each) { for (; it; it = it->next) { guard(spinlock)(&it->spin); if (step()) break; } return 0; }

#define SCOPED struct item *p __free(kfree) = kzalloc(sizeof *p, GFP); if (!p) return 0

CASE(clean_scoped) { SCOPED; if (step()) return -1; return p->count; }
CASE(clean_kept) { SCOPED; if (step()) return -1; it->next = no_free_ptr(p); return it->next->count; }
CASE(clean_copied) { char *p __free(kfree) = memdup_user(user, n); if (IS_ERR(p)) return PTR_ERR(p); return *p; }
CASE(clean_late) { char *p __free(kfree) = NULL; if (step()) return -1; p = kmalloc(n, GFP); if (!p) return -1; return 0; }
CASE(double_free) { SCOPED; kfree(p); return 0; }
CASE(use_after_free) { { SCOPED; it = p; } return it->count; }
CASE(memory_leak) { SCOPED; it = no_free_ptr(p); return it->count; }
CASE(null_deref) { SCOPED; it->next = no_free_ptr(p); return p->count; }
void *NAMED(clean_returned, __LINE__)(void) { SCOPED; if (step()) return ERR_PTR(-EIO); return_ptr(p); }
void *NAMED(use_after_free, __LINE__)(void) { SCOPED; return p; }
