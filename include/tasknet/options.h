/* Options: one table serves the library and the program, so each has the name and the syntax that
 * it has on the command line (docs/commands.md), without the dashes. */
#ifndef TASKNET_OPTIONS_H
#define TASKNET_OPTIONS_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

#include "result.h"
#include "status.h"

typedef struct tn_options tn_options;

/* All at their defaults. NULL when memory runs out. */
TN_API tn_options *tn_options_create(void);
TN_API void tn_options_destroy(tn_options *options);

/* Checks a value and keeps a copy. It is NULL for an option that takes none. A later value
 * replaces an earlier one, except that "set", "calibrate" and "measure" add up. */
TN_API tn_status tn_options_set(tn_options *options, const char *name, const char *value,
                                tn_error *err);
TN_API tn_status tn_options_set_number(tn_options *options, const char *name, double value,
                                       tn_error *err);

/* What "json" and "csv" asked for. */
TN_API tn_format tn_options_format(const tn_options *options);

/* The library prints nothing: it calls these, if they are set, from the calling thread. `total`
 * is an estimate that may change. */
typedef void tn_warning_handler(void *context, const char *message);
typedef void tn_progress_handler(void *context, double done, double total);
TN_API void tn_options_on_warning(tn_options *options, tn_warning_handler *handler, void *context);
TN_API void tn_options_on_progress(tn_options *options, tn_progress_handler *handler,
                                   void *context);

/* Once *flag is not 0, which a signal handler may see to, tn_simulate, tn_compare, tn_optimize
 * and tn_sweep give what they have so far, with "partial" true, and write no files. */
TN_API void tn_options_stop_when(tn_options *options, const volatile sig_atomic_t *flag);

/* The table, for building a user interface. Its entries are static. */
typedef struct tn_option tn_option;

TN_API const tn_option *tn_option_at(size_t index);       /* NULL past the last */
TN_API const tn_option *tn_option_find(const char *name); /* or NULL */
TN_API const char *tn_option_name(const tn_option *option);
TN_API const char *tn_option_argument(const tn_option *option); /* NULL if it takes none */
TN_API const char *tn_option_group(const tn_option *option);
TN_API const char *tn_option_help(const tn_option *option);

/* Whether it means anything to a command, such as "simulate". Other commands ignore it. */
TN_API bool tn_option_applies(const tn_option *option, const char *command);

/* Whether a command heeds tn_options_stop_when. */
TN_API bool tn_command_stops(const char *command);

/* For "did you mean": 0 unless `typed` is `name` but for a slip or two, or its beginning. The
 * closer, the higher. */
TN_API unsigned tn_likeness(const char *typed, const char *name);

#endif
