/* GCC makes these operations of code that has none, and that no other pattern has it read. */
int next(void);

//: sum $_ + $_
//: zero $_ == 0
//: cast ($_)$_
int folded(int k, int *other) {
    if (k >= -128 && k <= 127)
        k += next() << 16;
    if (k != 0xffff && k != 0)
        return k ? k : *other;
    return k + 1; // astl-expect: sum
}
