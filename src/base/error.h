/* Errors, warnings and progress: all that the library says to its caller. */
#ifndef TN_BASE_ERROR_H
#define TN_BASE_ERROR_H

#include <stddef.h>

#include "tasknet/status.h"

#define TN_PRINTF(string, first) __attribute__((format(printf, string, first)))

/* Passes a failure on. For functions that own nothing at that point. */
#define TN_TRY(call)               \
    do {                           \
        tn_status tried_ = (call); \
        if (tried_ != TN_OK)       \
            return tried_;         \
    } while (0)

/* A place in a file. Either part may be unknown: NULL or 0. */
typedef struct {
    const char *file;
    size_t line;
} tn_where;

#define TN_NOWHERE ((tn_where){NULL, 0})

static inline tn_where tn_at(const char *file, size_t line)
{
    return (tn_where){file, line};
}

void tn_error_set(tn_error *err, tn_where where, const char *format, ...) TN_PRINTF(3, 4);

/* These describe a failure and yield its status. They are macros so that a static analyser sees
 * which status that is. */
#define tn_fail(err, status, ...) (tn_error_set(err, TN_NOWHERE, __VA_ARGS__), (tn_status)(status))
#define tn_fail_at(err, where, ...) (tn_error_set(err, where, __VA_ARGS__), (tn_status)TN_EINPUT)
#define tn_limit_at(err, where, ...) (tn_error_set(err, where, __VA_ARGS__), (tn_status)TN_ELIMIT)
#define tn_no_memory(err) tn_fail(err, TN_ENOMEM, "out of memory")

/* Turns "cause", from a layer that knows no file, into "FILE:LINE: subject: cause". */
void tn_error_explain(tn_error *err, tn_where where, const char *subject, ...) TN_PRINTF(3, 4);

/* The caller's handlers. Each may be NULL, and so may the listener. */
typedef struct {
    void (*warning)(void *context, const char *message);
    void *warning_context;
    void (*progress)(void *context, double done, double total);
    void *progress_context;
} tn_listener;

void tn_warn(const tn_listener *listener, tn_where where, const char *format, ...) TN_PRINTF(3, 4);
void tn_report_progress(const tn_listener *listener, double done, double total);

#endif
