#include "library.h"
#include <stdlib.h>

void heap::drop(char *text) { free(text); }
void heap::drop(int *number) { *number = 0; }
int *heap::make() { return new int(1); }
void view::drop(char *text) { *text = 0; }
void drop_plain(char *text) { heap::drop(text); }
void drop_by_reference(char *&text) { free(text); text = nullptr; }
void Sink::offer(char *) {}
void Bin::offer(char *text) { free(text); }
void Bin::take(char *text) { free(text); }
void Bin::take(int *number) { *number = 1; }
void Shredder::take(char *text) { *text = 0; free(text); }
void Shredder::take(int *number) { *number = 2; }
void Door::lock() { pthread_mutex_lock(&mutex); }
void Door::unlock() { pthread_mutex_unlock(&mutex); }
Visit::Visit(Door &door) : door(door) { door.lock(); }
Visit::~Visit() { door.unlock(); }
Owner::Owner(char *text) : text(text) {}
Owner::~Owner() { free(text); }
template <class T> void destroy(T *object) { delete object; }
template void destroy<int>(int *);
Heir::Heir(char *text) { free(text); }
