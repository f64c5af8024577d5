#include "base/parallel_pair.h"

#include <pthread.h>

typedef struct {
    tn_work *work;
    tn_status status;
    tn_error error;
} thread_work;

static void *run_on_thread(void *argument)
{
    thread_work *w = argument;
    w->status = w->work->run(w->work, &w->error);
    return NULL;
}

tn_status tn_run_pair(tn_work *first, tn_work *second, bool in_parallel, tn_error *err)
{
    thread_work other;
    other.work = second;
    pthread_t thread;
    if (!in_parallel || pthread_create(&thread, NULL, run_on_thread, &other) != 0) {
        TN_TRY(first->run(first, err));
        return second->run(second, err);
    }
    tn_status status = first->run(first, err);
    pthread_join(thread, NULL);
    if (status == TN_OK && other.status != TN_OK)
        return tn_fail(err, other.status, "%s", other.error.message);
    return status;
}
