"""C sources that grow in one dimension each, for the benchmark's rows on scaling."""
from collections.abc import Callable

HEADER = """\
typedef struct { long words[5]; } pthread_mutex_t;
int pthread_mutex_lock(pthread_mutex_t *), pthread_mutex_unlock(pthread_mutex_t *);
void *malloc(unsigned long), free(void *);
int step(int);
"""


def worker(name: str, callee: str = "step") -> str:
    """A correct function that gives each of the checks something to follow."""
    return f"""
static pthread_mutex_t {name}_lock;
int {name}(int count) {{
    int result, *cell = malloc(sizeof *cell);
    if (!cell)
        return -1;
    pthread_mutex_lock(&{name}_lock);
    *cell = count;
    result = count > 0 ? {callee}(*cell - 1) : 0;
    pthread_mutex_unlock(&{name}_lock);
    free(cell);
    return result;
}}
"""


def functions(count: int) -> str:
    return HEADER + "".join(worker(f"f{index}") for index in range(count))


def call_depth(count: int) -> str:
    return HEADER + "".join(worker(f"f{index}", f"f{index - 1}" if index else "step")
                            for index in range(count))


def one_function(before: str, part: Callable[[int], str], count: int, after: str = "") -> str:
    body = "".join(f"    {part(index)}\n" for index in range(count))
    return (f"{HEADER}pthread_mutex_t locks[{count}];\n"
            f"int f(const int *flags) {{\n    int sum = 0;\n    {before}\n{body}"
            f"    {after}\n    return sum;\n}}\n")


def branches(count: int) -> str:
    return one_function("void *held = malloc(8); pthread_mutex_lock(locks);",
                        lambda index: f"if (flags[{index}]) sum += step({index});", count,
                        "pthread_mutex_unlock(locks); free(held);")


def locks(count: int) -> str:
    return one_function("", lambda index: (
        f"if (flags[{index}]) {{ pthread_mutex_lock(&locks[{index}]); sum += step({index}); "
        f"pthread_mutex_unlock(&locks[{index}]); }}"), count)


def allocations(count: int) -> str:
    return one_function("", lambda index: (
        f"if (flags[{index}]) {{ void *block = malloc(8); sum += step({index}); free(block); }}"),
        count)


def unit_of_program(index: int) -> str:
    """Each unit calls the one before it."""
    callee = f"f{index - 1}" if index else "step"
    return f"{HEADER}int {callee}(int);\n" + worker(f"f{index}", callee) + "".join(
        worker(f"f{index}_{other}") for other in range(20))
