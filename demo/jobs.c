/* A stack of jobs for several threads, with one fault for `make demo` to find. */
#include <pthread.h>
#include <stddef.h>

struct job {
    struct job *next;
    void (*run)(void);
};

struct jobs {
    pthread_mutex_t lock;
    struct job *first;
};

void jobs_add(struct jobs *jobs, struct job *job) {
    pthread_mutex_lock(&jobs->lock);
    job->next = jobs->first;
    jobs->first = job;
    pthread_mutex_unlock(&jobs->lock);
}

struct job *jobs_take(struct jobs *jobs) {
    pthread_mutex_lock(&jobs->lock);
    struct job *job = jobs->first;
    if (job == NULL)
        return NULL;
    jobs->first = job->next;
    pthread_mutex_unlock(&jobs->lock);
    return job;
}
