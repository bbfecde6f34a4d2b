// Instances share their name and place, but each has its own flow and calls.
void on_1(), on_2(), on_3();

template <void (*hook)()>
void twice(bool again) {
    hook();
    if (again)
        hook();
}

void top() {
    twice<on_1>(true);
    twice<on_2>(true);
    twice<on_3>(true);
}

// out: 2
// out: 2
// out: 2
// out: on_1 on_2 on_3
