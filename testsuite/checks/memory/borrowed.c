// Memory that is passed to a function without a body, which may or may not keep it.
// { dg-rules "memory.ast" }
#include <stdbool.h>
#include <stdlib.h>

struct link {
    struct link *next, *previous;
};
struct job {
    struct link peers;
    int state;
};
struct owner {
    struct job *job;
    int (*start)(struct job *);
    int (*inspect)(const struct job *);
};
int step(void), prepare(struct job *), queue_add(struct job *), describe(char *);
void wipe(struct job *), destroy(struct job *), table_insert(struct job *);
int read_block(int file, unsigned char *buffer, size_t size);
int read_async(int file, unsigned char *buffer, size_t size);
void *memdup_user(const void *, size_t), kfree(const void *);

int freed_on_success_only(void) {
    char *text = malloc(64);
    if (!text)
        return -1;
    if (describe(text) < 0)
        return -1; // { dg-warning "memory-leak" }
    free(text);
    return 0;
}

struct job *returned_on_success_only(void) {
    struct job *job = malloc(sizeof *job);
    if (!job || prepare(job) < 0)
        return NULL; // { dg-warning "memory-leak" }
    return job;
}

bool stored_on_success_only(struct owner *owner) {
    struct job *job = malloc(sizeof *job);
    if (!job || owner->start(job))
        return false; // { dg-warning "memory-leak" }
    owner->job = job;
    return true;
}

static int prepare_quietly(struct job *job) {
    return prepare(job);
}

int borrowed_through_a_wrapper(void) {
    struct job *job = malloc(sizeof *job);
    int error = job ? prepare_quietly(job) : -1;
    if (error)
        return error; // { dg-warning "memory-leak" }
    free(job);
    return 0;
}

int kept_on_success(void) {
    struct job *job = malloc(sizeof *job);
    if (!job)
        return -1;
    if (prepare(job) < 0) {
        free(job);
        return -1;
    }
    if (step() < 0)
        return -1;
    return 0;
}

int kept_or_consumed(void) {
    struct job *job = malloc(sizeof *job);
    if (!job || prepare(job) < 0)
        return -1;
    return 0;
}

struct job *destroyed_by_a_callee(void) {
    struct job *job = malloc(sizeof *job);
    if (!job)
        return NULL;
    wipe(job);
    if (step()) {
        destroy(job);
        return NULL;
    }
    return job;
}

struct job *listed_before_the_failure(void) {
    struct job *job = malloc(sizeof *job);
    if (!job)
        return NULL;
    table_insert(job);
    return step() ? NULL : job;
}

struct job *queued_before_another_call(void) {
    struct job *job = malloc(sizeof *job);
    if (!job)
        return NULL;
    if (queue_add(job) < 0) {
        free(job);
        return NULL;
    }
    return prepare(job) < 0 ? NULL : job;
}

const char *null_means_no_complaint(void) {
    struct job *job = malloc(sizeof *job);
    if (job && prepare(job) < 0) {
        free(job);
        return "not ready";
    }
    return NULL;
}

int filled_by_a_reader(int file) {
    unsigned char *block = malloc(512);
    return read_block(file, block, 512); // { dg-warning "memory-leak" }
}

int first_letter(void) {
    char *text = malloc(64);
    if (!text)
        return 0;
    describe(text);
    return text[0]; // { dg-warning "memory-leak" }
}

int queue_text(char *);

int first_letter_of_a_queued_text(void) {
    char *text = malloc(64);
    return text && queue_text(text) ? text[0] : 0;
}

int filled_later(int file) {
    unsigned char *block = malloc(512);
    return read_async(file, block, 512);
}

int shown_through_a_pointer(struct owner *owner) {
    struct job *job = calloc(1, sizeof *job);
    return owner->inspect(job); // { dg-warning "memory-leak" }
}

int given_through_a_pointer(struct owner *owner) {
    struct job *job = calloc(1, sizeof *job);
    return owner->start(job);
}

static void empty_list(struct link *list) {
    *(struct link *volatile *)&list->next = list;
    list->previous = list;
}

static void set_state(int *state, int value) {
    int *hidden;
    __asm__(""
            : "=r"(hidden)
            : "0"(state));
    *hidden = value;
}

void points_only_to_itself(void) {
    struct job *job = malloc(sizeof *job);
    if (!job)
        return;
    empty_list(&job->peers);
    set_state(&job->state, 1);
} // { dg-warning "memory-leak" }

static void *make_array(size_t count) {
    return count > 1000 ? NULL : malloc(count * 4);
}

int from_a_wrapper_that_may_refuse(size_t count) {
    int *numbers = make_array(count * count);
    if (!numbers)
        return -1;
    if (step())
        return -1; // { dg-warning "memory-leak" }
    free(numbers);
    return 0;
}

static void drop_reference(struct job *job) {
    if (step() == 0)
        free(job);
}

void counted_references(void) {
    struct job *job = malloc(sizeof *job);
    if (job)
        drop_reference(job);
}

static void forget_job(struct job *job) {
    int is_last;
    __asm__ volatile("nop"
                     : "=r"(is_last), "+m"(job->state));
    if (is_last)
        free(job);
}

void counted_atomically(void) {
    struct job *job = calloc(1, sizeof *job);
    if (job)
        forget_job(job);
}

static void finish_sometimes(struct job *job) {
    if (step() == 0)
        free(job);
}

void freed_on_one_path_of_a_callee(void) {
    struct job *job = malloc(sizeof *job);
    finish_sometimes(job);
} // { dg-warning "memory-leak" }

long copy_with_an_error_pointer(const void *user, int keep_going) {
    char *copy = memdup_user(user, 8);
    if ((unsigned long)copy >= (unsigned long)-4095)
        return (long)copy;
    if (!keep_going)
        return -22; // { dg-warning "memory-leak" }
    kfree(copy);
    return 0;
}
