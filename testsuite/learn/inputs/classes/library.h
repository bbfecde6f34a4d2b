#include <pthread.h>
namespace heap { void drop(char *text); void drop(int *number); int *make(); }
namespace view { void drop(char *text); }
extern "C" void drop_plain(char *text);
void drop_by_reference(char *&text);
struct Sink {
    virtual void take(char *text) = 0;
    virtual void take(int *number) = 0;
    virtual void offer(char *text);
};
struct Bin : Sink { void take(char *) override; void take(int *) override; void offer(char *) override; };
struct Shredder : Sink { void take(char *) override; void take(int *) override; };
struct Door { pthread_mutex_t mutex; void lock(); void unlock(); };
struct Visit { Door &door; explicit Visit(Door &door); ~Visit(); };
struct Owner { char *text; explicit Owner(char *text); ~Owner(); };
template <class T> void destroy(T *object);
struct Shared { int count; };
struct Heir : virtual Shared { explicit Heir(char *text); };
