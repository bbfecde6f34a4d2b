#include "library.h"
#include <stdlib.h>

int overload_that_frees(char *p) {
    heap::drop(p);
    return *p; // finds: use-after-free
}
int overload_that_writes(int *p) { heap::drop(p); return *p; }
int other_namespace(char *p) { view::drop(p); return *p; }
int made_and_lost() {
    int *p = heap::make();
    return *p; // finds: memory-leak
}
void made_and_destroyed() { destroy(heap::make()); }
int instance_deletes(int *p) {
    destroy(p);
    return *p; // finds: use-after-free
}
void reference_is_cleared(char *p) { drop_by_reference(p); free(p); }

int all_overriders_free(Sink &sink, char *p) {
    sink.take(p);
    return *p; // finds: use-after-free
}
int virtual_overload_writes(Sink &sink, int *p) { sink.take(p); return *p; }
int one_overrider_frees(Sink &sink, char *p) { sink.offer(p); return *p; }
int derived_class_frees(Bin &bin, char *p) {
    bin.offer(p);
    return *p; // finds: use-after-free
}
int base_is_named(Bin &bin, char *p) { bin.Sink::offer(p); return *p; }

int method_keeps_the_lock(Door &door, int n) {
    door.lock();
    if (n)
        return -1; // finds: lock-held
    door.unlock();
    return 0;
}
int guarded(Door &door, int n) { Visit visit(door); if (n) return -1; return 0; }
void guarded_twice(Door &door) {
    Visit visit(door);
    door.lock(); // finds: lock-double
    door.unlock();
}
void owned() { Owner owner(static_cast<char *>(malloc(1))); }
int used_after_its_owner(char *p) {
    { Owner owner(p); }
    return *p; // finds: use-after-free
}
int constructor_with_a_virtual_base(char *p) {
    Heir heir(p);
    return *p; // finds: use-after-free
}
