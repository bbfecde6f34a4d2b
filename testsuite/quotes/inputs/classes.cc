#include <cstring>
#include <string>
#include <utility>
#include <vector>

void sink(long);

//: own-size memset($p, 0, sizeof($p))
//: empty $v.size() == 0
//: moved std::move($e)
//: narrowed (char)$e
//: null $p == NULL
//: joined $s + "x"
void library(char *p, std::vector<int> &numbers, std::string text, long n) {
    std::memset(p, 0, sizeof p); // astl-expect: own-size
    sink(numbers.size() == 0); // astl-expect: empty
    sink(!text.size()); // astl-expect: empty
    sink(numbers.capacity() == 0);
    std::string other = std::move(text); // astl-expect: moved
    sink(static_cast<char>(n)); // astl-expect: narrowed
    sink(p == nullptr); // astl-expect: null
    other = text + "x"; // astl-expect: joined
    other = "x" + text;
}

//: chosen pick($a, $a)
template <typename T> T pick(T a, T b) {
    return a ? a : b;
}

struct Box {
    char *bytes;
    void clear() {
        memset(bytes, 0, sizeof(bytes)); // astl-expect: own-size
    }
};

int templates(Box &box, int n) {
    box.clear();
    auto again = [&] { return pick(n, n); }; // astl-expect: chosen
    return pick<int>(n, n) + pick<long>(n, 1) + again(); // astl-expect: chosen
}
