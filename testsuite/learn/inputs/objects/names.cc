// Code whose names GCC numbers or abbreviates as it goes. Asking for one early must change none.
#include <functional>
#include <memory>

void drop_plain(char *text);
struct Owner { char *text; explicit Owner(char *text); virtual ~Owner(); };
struct Left : virtual Owner { Left(); };
inline namespace v2 { struct [[gnu::abi_tag("tagged")]] Tagged { int n; }; }
Tagged tagged();
namespace { struct Hidden { int get() { return tagged().n; } }; }

template <class F> int apply(F function) { static int calls; return function(++calls); }
template <class T> struct Box { static T shared; T get() const { return [this] { return shared; }(); } };
template <class T> T Box<T>::shared = apply([](int n) { return n; });
template <class... T> auto count(T... items) -> decltype(sizeof...(items)) { return sizeof...(items); }

inline int locals(int n) {
    { struct Local { static int get() { static int kept = tagged().n; return kept; } }; n += Local::get(); }
    { struct Local { virtual int get() { static int kept; return kept++; } }; n += Local().get(); }
    return apply([n](auto k) { return [=] { return n + k; }(); }) + apply([](int k) { return -k; });
}

struct Defaults { std::function<int()> member = [] { return 1; }; int call(int n = [] { return 2; }()); };
typedef struct { int get() { return 3; } } Unnamed;
thread_local Owner per_thread(nullptr);

int all(char *p) {
    Left left;
    std::unique_ptr<Owner> owner(new Owner(p));
    drop_plain(per_thread.text);
    return locals(1) + Box<long>().get() + count(1, 'c') + Defaults().call() + Unnamed().get() + Hidden().get();
}
