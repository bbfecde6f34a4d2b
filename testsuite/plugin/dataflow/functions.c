int puts(const char *), odd(int);

int even(int n) {
    return n == 0 || odd(n - 1) || odd(n - 3);
}

int odd(int n) {
    return even(n - 1);
}

int choose(int kind, int spare) {
    int result;
    result = spare;
    switch (kind) {
    case 1:
    case 2: result = 1; break;
    case 3: result = 2; break;
    default: result = 3;
    }
    while (spare > 0)
        spare--;
    return result + kind;
}

void top(void (*hook)(void)) {
    hook();
    puts(even(2) ? "even" : "odd");
}

// out: even>odd odd>even top>even top>puts
// out: choose top; even odd; 2
// out: 4 4 2 0
// out: live: * kind result
// out: defined by: result = 1; result = 2; result = 3
// out: forks before: kind; spare > 0
