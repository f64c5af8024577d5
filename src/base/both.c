#include "base/both.h"

#include <pthread.h>

typedef struct {
    tn_work *work;
    tn_status status;
    tn_error error;
} errand;

static void *run_errand(void *argument)
{
    errand *e = argument;
    e->status = e->work->run(e->work, &e->error);
    return NULL;
}

tn_status tn_run_both(tn_work *first, tn_work *second, bool at_once, tn_error *err)
{
    errand other;
    other.work = second;
    pthread_t thread;
    if (!at_once || pthread_create(&thread, NULL, run_errand, &other) != 0) {
        TN_TRY(first->run(first, err));
        return second->run(second, err);
    }
    tn_status status = first->run(first, err);
    pthread_join(thread, NULL);
    if (status == TN_OK && other.status != TN_OK)
        return tn_fail(err, other.status, "%s", other.error.message);
    return status;
}
